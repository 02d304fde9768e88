package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.protocol.plan.Connection;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaRegistryTest {
    @Test
    void aRegistryThatIsBusyOrRestartingIsAskedAgain(@TempDir Path root) throws IOException {
        Iterator<Integer> codes = List.of(429, 503, 200).iterator();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(codes.next(), 0);
            exchange.getResponseBody().write("{\"id\": 7}".getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        try {
            Connection connection = new Connection(
                    "a:1",
                    null,
                    null,
                    null,
                    Map.of(),
                    new RegistrySpec("http://127.0.0.1:" + server.getAddress().getPort(), null, null, null, null));
            assertThat(new ClientSettings(connection, new Mounts(root))
                            .registry()
                            .orElseThrow()
                            .register("s", "\"int\""))
                    .isEqualTo(7);
        } finally {
            server.stop(0);
        }
    }
}
