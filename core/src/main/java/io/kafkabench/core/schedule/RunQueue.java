package io.kafkabench.core.schedule;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.plan.StrimziConnection;
import io.kafkabench.core.spec.SpecIdentity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Allows one run at a time per Kafka cluster, oldest first. The statuses are the queue, so it survives restarts. */
public final class RunQueue {
    private static final Comparator<RunStatus> ORDER = Comparator.comparing(
                    (RunStatus run) -> run.stage() == RunStage.Queued)
            .thenComparing(RunStatus::stageTime)
            .thenComparing(RunStatus::id);

    private RunQueue() {}

    /** Identifies another benchmark's run. */
    public record QueuedRun(String namespace, String name, RunStatus run) {}

    /** Returns the benchmark that this run must wait for. One in another namespace is not named, for privacy. */
    public static Optional<String> blockingRun(String namespace, RunStatus queued, Stream<QueuedRun> others) {

        return others.filter(other -> blocks(other.run(), queued))
                .min(Comparator.comparing(QueuedRun::run, ORDER))
                .map(other -> other.namespace().equals(namespace) ? other.name() : "another benchmark");
    }

    public static boolean blocks(RunStatus other, RunStatus queued) {
        return other.concurrencyKey().equals(queued.concurrencyKey())
                && !other.id().equals(queued.id())
                && other.stage().compareTo(RunStage.CleaningUp) <= 0
                && ORDER.compare(other, queued) < 0;
    }

    public static String key(JsonNode spec, String namespace) {
        JsonNode servers = spec.at("/kafka/bootstrapServers");
        String key;
        if (spec.hasNonNull("concurrencyKey")) {
            key = "key " + spec.path("concurrencyKey").asText();
        } else if (spec.at("/kafka/strimzi/cluster").isTextual()) {
            key = host(
                    StrimziConnection.bootstrapService(
                            spec.at("/kafka/strimzi/cluster").asText()),
                    namespace);
        } else if (servers.isTextual()) {
            key = Arrays.stream(servers.asText().split(",", -1))
                    .map(server -> host(server, namespace))
                    .distinct()
                    .sorted()
                    .collect(joining(","));
        } else {
            key = "secret " + namespace + "/"
                    + spec.at("/kafka/configSecret/name").asText();
        }
        return SpecIdentity.digest(key).substring(0, 16);
    }

    /** Gives all names and ports of one Kubernetes Service the same key. Other hosts keep their port. */
    private static String host(String server, String namespace) {
        String address = server.strip().toLowerCase(Locale.ROOT).replaceFirst("^\\w+://", "");
        String host = address.replaceFirst(":\\d+$", "");
        String service = host.replaceFirst("\\.svc(\\.cluster\\.local\\.?)?$", "");
        long dots = service.chars().filter(c -> c == '.').count();
        if (host.startsWith("[") || (dots > 1 && service.equals(host))) {
            return address;
        }
        return dots == 0 ? service + "." + namespace : service;
    }
}
