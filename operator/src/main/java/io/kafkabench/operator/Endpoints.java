package io.kafkabench.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Serves the probes and the metrics. */
final class Endpoints {
    private Endpoints() {}

    /** An unreachable API server fails only the readiness probe, because restarting the operator would not help. */
    static HttpServer serve(InetSocketAddress address, BooleanSupplier ready, Supplier<String> metrics)
            throws IOException {
        HttpServer server = HttpServer.create(address, 0);
        server.createContext("/healthz", exchange -> respond(exchange, 200, "ok\n"));
        server.createContext("/readyz", exchange -> {
            boolean up = ready.getAsBoolean();
            respond(exchange, up ? 200 : 503, up ? "ok\n" : "not watching the API server\n");
        });
        server.createContext("/metrics", exchange -> respond(exchange, 200, metrics.get()));
        server.setExecutor(Executors.newFixedThreadPool(3));
        server.start();
        return server;
    }

    private static void respond(HttpExchange exchange, int code, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(code, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
