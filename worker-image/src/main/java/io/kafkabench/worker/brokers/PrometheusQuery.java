package io.kafkabench.worker.brokers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.PrometheusSpec;
import io.kafkabench.worker.connection.HttpAccess;
import io.kafkabench.worker.connection.HttpRequests;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;

/** Asks a Prometheus for the raw samples of the brokers, so that they are treated just like a direct scrape's. */
final class PrometheusQuery {
    private static final Duration MAX_RANGE = Duration.ofMinutes(10);

    /** Samples may be stored this long after the time that they carry. */
    private static final Duration OVERLAP = Duration.ofSeconds(15);

    private final PrometheusSpec spec;
    private final HttpAccess access;
    private final BrokerLabels brokers;
    private final Clock clock;

    /** The brokers on each node, by the {@code node_ip} label that Strimzi's PodMonitor adds. */
    private final Map<String, Set<Integer>> byNodeAddress = new TreeMap<>();

    private Instant answeredUpTo;

    /** Names one scraped page of one broker. */
    record Page(int broker, String target) {}

    PrometheusQuery(PrometheusSpec spec, HttpAccess access, List<Node> brokers, Clock clock) {
        this.spec = spec;
        this.access = access;
        this.brokers = new BrokerLabels(brokers);
        this.clock = clock;
        this.answeredUpTo = clock.instant().minusSeconds(60);
    }

    /** Returns the scrapes since the last call, oldest first. {@code now} is the present time in the step, in nanoseconds. */
    Map<Page, NavigableMap<Long, Snapshot>> read(long now) throws IOException {
        Instant time = clock.instant();
        long range = Math.min(
                MAX_RANGE.toSeconds(),
                Duration.between(answeredUpTo, time).plus(OVERLAP).toSeconds());
        Map<Page, NavigableMap<Long, Snapshot>> pages = new HashMap<>();
        BiConsumer<Integer, JsonNode> add = (broker, series) -> {
            Map<String, String> labels = labels(series);
            NavigableMap<Long, Snapshot> scrapes = pages.computeIfAbsent(
                    new Page(
                            broker,
                            Stream.of("job", "instance", "container")
                                    .map(key -> labels.getOrDefault(key, ""))
                                    .collect(joining(" "))),
                    unused -> new TreeMap<>());
            for (JsonNode point : series.path("values")) {
                long millis = Math.round(point.path(0).asDouble() * 1000);
                double value = point.path(1).asDouble(Double.NaN);
                if (Double.isFinite(value)) {
                    scrapes.computeIfAbsent(
                                    millis, unused -> new Snapshot(now + (millis - time.toEpochMilli()) * 1_000_000))
                            .add(new Sample(labels.getOrDefault("__name__", ""), labels, value));
                }
            }
        };
        query(requireNonNullElse(spec.selector(), ""), range, time, series -> {
            Map<String, String> labels = labels(series);
            brokers.broker(labels).ifPresent(broker -> {
                add.accept(broker, series);
                if (labels.getOrDefault("node_ip", "").matches("[\\d.]+")) {
                    byNodeAddress
                            .computeIfAbsent(labels.get("node_ip"), unused -> new HashSet<>())
                            .add(broker);
                }
            });
        });
        if (!byNodeAddress.isEmpty()) {
            // Node exporters run in another namespace, which the user's selector leaves out.
            query(
                    "__name__=~\"node_.*\",instance=~\"(" + String.join("|", byNodeAddress.keySet()) + "):.*\"",
                    range,
                    time,
                    series -> byNodeAddress
                            .getOrDefault(BrokerLabels.host(labels(series)), Set.of())
                            .forEach(broker -> add.accept(broker, series)));
        }
        answeredUpTo = time;
        return pages;
    }

    private static Map<String, String> labels(JsonNode series) {
        return series.path("metric")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, label -> label.getValue().asText()));
    }

    private void query(String selector, long rangeSeconds, Instant time, java.util.function.Consumer<JsonNode> series)
            throws IOException {
        String query = "{__name__=~\"" + Quantity.ANY_NAME
                + "\",topic=\"\",request=~\"|Produce\",mode=~\"|idle|iowait\"," + selector + "}[" + rangeSeconds + "s]";
        String url = spec.url().replaceFirst("/*(\\?|$)", "/api/v1/query$1");
        try (InputStream body = HttpRequests.send(
                        "POST",
                        url,
                        access,
                        "application/x-www-form-urlencoded",
                        "time=" + time + "&query=" + URLEncoder.encode(query, UTF_8));
                JsonParser json = Documents.JSON.createParser(body)) {
            // One series is in memory at a time.
            while (json.nextToken() != JsonToken.START_ARRAY || !"result".equals(json.currentName())) {
                if (json.currentToken() == null) {
                    throw new IOException("its answer is not a query result");
                }
            }
            while (json.nextToken() == JsonToken.START_OBJECT) {
                series.accept(json.readValueAsTree());
            }
        } catch (JsonProcessingException e) {
            throw new IOException("its answer is not JSON", e);
        }
    }
}
