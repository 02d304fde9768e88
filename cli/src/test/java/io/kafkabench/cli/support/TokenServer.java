package io.kafkabench.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kafkabench.api.exchange.Documents;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** An OAuth server on loopback. It issues signed tokens for one client and scope, and serves the key to verify them. */
final class TokenServer {
    private TokenServer() {}

    /** Starts the server, and returns its base URL. */
    static String start(String client, String secret) throws IOException, JoseException {
        RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
        key.setKeyId("test");
        JsonWebSignature token = new JsonWebSignature();
        long now = Instant.now().getEpochSecond();
        token.setPayload(
                Documents.write(Map.of("sub", client, "iss", "test", "aud", "kafka", "iat", now, "exp", now + 7200)));
        token.setKey(key.getPrivateKey());
        token.setKeyIdHeaderValue("test");
        token.setAlgorithmHeaderValue("RS256");
        String granted = Documents.write(Map.of("access_token", token.getCompactSerialization()));
        String login = "Basic " + Base64.getEncoder().encodeToString((client + ":" + secret).getBytes(UTF_8));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/keys", exchange -> answer(exchange, 200, new JsonWebKeySet(key).toJson()));
        server.createContext("/token", exchange -> {
            boolean known = login.equals(exchange.getRequestHeaders().getFirst("Authorization"))
                    && new String(exchange.getRequestBody().readAllBytes(), UTF_8).contains("scope=kafka-load");
            answer(exchange, known ? 200 : 401, known ? granted : "{\"error\": \"invalid_client\"}");
        });
        server.start();
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static void answer(HttpExchange exchange, int code, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(code, body.length());
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }
}
