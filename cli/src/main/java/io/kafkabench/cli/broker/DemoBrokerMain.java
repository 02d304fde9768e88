package io.kafkabench.cli.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/**
 * Runs one of the chart's three demo brokers, each of which is also a controller. The arguments are the pod's name, the DNS
 * name of the StatefulSet's headless Service, and the data folder. A broker's ID is its pod's ordinal. The variable BROKER_SETTINGS may hold further settings, as a properties file does.
 */
public final class DemoBrokerMain {
    private static final int BROKERS = 3;

    private DemoBrokerMain() {}

    public static void main(String[] args) throws IOException {
        String pod = args[0];
        String service = args[1];
        Path data = Path.of(args[2]);
        String set = pod.substring(0, pod.lastIndexOf('-'));
        Properties settings = EmbeddedKafka.commonSettings(BROKERS);
        settings.putAll(Map.of(
                "node.id",
                pod.substring(set.length() + 1),
                "process.roles",
                "broker,controller",
                "controller.quorum.voters",
                IntStream.range(0, BROKERS)
                        .mapToObj(id -> id + "@" + set + "-" + id + "." + service + ":9093")
                        .collect(joining(",")),
                "listeners",
                "PLAINTEXT://:9092,CONTROLLER://:9093",
                "advertised.listeners",
                "PLAINTEXT://" + pod + "." + service + ":9092",
                "min.insync.replicas",
                "2",
                "log.dirs",
                data.resolve("logs").toString()));
        settings.putAll(BrokerMetrics.settings("", 9404));
        Optional.ofNullable(System.getenv("ZONE"))
                .filter(zone -> !zone.isEmpty())
                .ifPresent(zone -> settings.put("broker.rack", zone));
        settings.put("leader.imbalance.check.interval.seconds", "5");
        settings.load(new StringReader(System.getenv().getOrDefault("BROKER_SETTINGS", "")));
        Path file = data.resolve("server.properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, null);
        }
        // Every broker derives the same cluster ID, so one that has lost its data can join again.
        UUID id = UUID.nameUUIDFromBytes(service.getBytes(UTF_8));
        BrokerMain.run(
                file.toString(), new Uuid(id.getMostSignificantBits() >>> 1, id.getLeastSignificantBits()).toString());
    }
}
