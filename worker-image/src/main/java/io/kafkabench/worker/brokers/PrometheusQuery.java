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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Asks a Prometheus for the raw samples of the brokers, so that they are treated just like a direct scrape's. */
final class PrometheusQuery {
    private static final Duration MAX_RANGE = Duration.ofMinutes(10);

    /** Samples may be stored this long after the time that they carry. */
    private static final Duration OVERLAP = Duration.ofSeconds(15);

    /** A scrape that was held back is asked for again, together with the one that follows it. */
    private static final Duration LONGEST_SCRAPE_INTERVAL = Duration.ofMinutes(1);

    private final PrometheusSpec spec;
    private final HttpAccess access;
    private final BrokerLabels brokers;
    private final Clock clock;

    /** The brokers on each node, by the node's address and by its name. Strimzi's PodMonitor adds both as labels. */
    private final Map<String, Set<Integer>> byNodeAddress = new TreeMap<>();

    /** For each page, the time and the number of series of the last scrape that was passed on. */
    private final Map<Page, PassedOn> passedOn = new HashMap<>();

    /** It is set once the server has refused a pattern on names, as Google's does. */
    private @Nullable List<String> exactNames;

    private Instant answeredUpTo;

    private boolean heldBack;

    private record PassedOn(long millis, int series) {}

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
    Map<Page, List<Snapshot>> read(long now) throws IOException {
        Instant time = clock.instant();
        long range = Math.min(
                MAX_RANGE.toSeconds(),
                Duration.between(heldBack ? answeredUpTo.minus(LONGEST_SCRAPE_INTERVAL) : answeredUpTo, time)
                        .plus(OVERLAP)
                        .toSeconds());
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
        query("", requireNonNullElse(spec.selector(), ""), range, time, series -> {
            Map<String, String> labels = labels(series);
            brokers.broker(labels).ifPresent(broker -> {
                add.accept(broker, series);
                Stream.of("node_ip", "node_name", "node")
                        .map(key -> labels.getOrDefault(key, ""))
                        .filter(node -> node.matches("[\\w.:-]+")
                                && labels.getOrDefault("__name__", "").startsWith("kafka_"))
                        .forEach(node -> byNodeAddress
                                .computeIfAbsent(node, unused -> new HashSet<>())
                                .add(broker));
            });
        });
        if (!byNodeAddress.isEmpty()) {
            // Node exporters run in another namespace, which the user's selector leaves out.
            query(
                    "node_",
                    "instance=~\"[[]?(" + String.join("|", byNodeAddress.keySet()) + ")[]]?(:[0-9]+)?\"",
                    range,
                    time,
                    series -> byNodeAddress.entrySet().stream()
                            .filter(node ->
                                    BrokerLabels.canonical(node.getKey()).equals(BrokerLabels.host(labels(series))))
                            .flatMap(node -> node.getValue().stream())
                            .distinct()
                            .forEach(broker -> add.accept(broker, series)));
        }
        answeredUpTo = time;
        Map<Page, List<Snapshot>> complete = new HashMap<>();
        pages.forEach((page, scrapes) -> complete.put(page, complete(page, scrapes)));
        heldBack = pages.isEmpty()
                ? heldBack
                : pages.entrySet().stream()
                        .anyMatch(page -> !page.getValue().isEmpty()
                                && passedOn.getOrDefault(page.getKey(), new PassedOn(0, 0))
                                                .millis()
                                        < page.getValue().lastKey());
        return complete;
    }

    /**
     * Remote write stores one scrape in several parts. So the newest is passed on only if it has as many series as the one
     * before it, and otherwise once a later one has arrived.
     */
    private List<Snapshot> complete(Page page, NavigableMap<Long, Snapshot> scrapes) {
        List<Snapshot> complete = new ArrayList<>();
        scrapes.forEach((millis, scrape) -> {
            PassedOn last = passedOn.get(page);
            if (last == null
                    ? millis < scrapes.lastKey()
                    : millis > last.millis() && (millis < scrapes.lastKey() || scrape.series() >= last.series())) {
                complete.add(scrape);
                passedOn.put(page, new PassedOn(millis, scrape.series()));
            }
        });
        return complete;
    }

    private static Map<String, String> labels(JsonNode series) {
        return series.path("metric")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, label -> label.getValue().asText()));
    }

    /** Asks for the wanted series whose names start with {@code prefix}. */
    private void query(String prefix, String selector, long rangeSeconds, Instant time, Consumer<JsonNode> series)
            throws IOException {
        String rest =
                "topic=\"\",request=~\"|Produce\",mode=~\"|idle|iowait\"," + selector + "}[" + rangeSeconds + "s]";
        if (exactNames == null) {
            try {
                query(
                        "{__name__=~\"" + Quantity.ANY_NAME + "\","
                                + (prefix.isEmpty() ? "" : "__name__=~\"" + prefix + ".*\",") + rest,
                        time,
                        series);
                return;
            } catch (HttpRequests.StatusException e) {
                if (!Set.of(400, 422, 501).contains(e.status)) {
                    throw e;
                }
                exactNames = wantedNames();
            }
        }
        for (String name : exactNames) {
            if (name.startsWith(prefix)) {
                query(name + "{" + rest, time, series);
            }
        }
    }

    private List<String> wantedNames() throws IOException {
        try (InputStream body = HttpRequests.get(url("label/__name__/values"), access)) {
            return Documents.JSON
                    .readTree(body)
                    .path("data")
                    .valueStream()
                    .map(JsonNode::asText)
                    .filter(Pattern.compile(Quantity.ANY_NAME).asMatchPredicate())
                    .toList();
        }
    }

    private String url(String path) {
        return spec.url().replaceFirst("/*(\\?|$)", "/api/v1/" + path + "$1");
    }

    private void query(String query, Instant time, Consumer<JsonNode> series) throws IOException {
        String url = url("query");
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
