package io.kafkabench.core.schedule;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.QueuePlace;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.plan.StrimziConnection;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.Variant;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Allows one run at a time per Kafka cluster, oldest first. The statuses are the queue, so it survives restarts.
 *
 * <p>Anyone can name any cluster. So a run of another namespace holds the queue only once its workers have reached that
 * cluster, and until then for a short grace at most.
 *
 * @param run the run that wants its turn
 * @param sharedKey true if its key is a {@code concurrencyKey}, which another cluster's users may have chosen too
 */
public record RunQueue(String namespace, RunStatus run, boolean sharedKey, Instant now) {
    public static final Duration GRACE = Duration.ofMinutes(1);

    private static final Comparator<RunStatus> ORDER = Comparator.comparing(
                    (RunStatus run) -> run.stage() == RunStage.Queued)
            .thenComparing(RunStatus::stageTime)
            .thenComparing(RunStatus::id);

    /** Identifies another benchmark's run. */
    public record QueuedRun(String namespace, String name, RunStatus run) {}

    /** {@code certain} is false for a run that is waited for only during the grace. */
    public record Blocker(String description, boolean certain) {}

    /** Returns the run that this one must wait for. Another namespace, and its benchmark, are not named. */
    public Optional<Blocker> blocker(Stream<QueuedRun> others) {
        return others.filter(this::blocks)
                .min(Comparator.comparing((QueuedRun other) -> !isCertain(other))
                        .thenComparing(QueuedRun::run, ORDER))
                .map(other -> new Blocker(
                        other.namespace().equals(namespace)
                                ? other.name()
                                : "a benchmark in another namespace (kubectl get kbench -A shows it to an administrator)",
                        isCertain(other)));
    }

    /** A run that has been launched asks again when it has reached Kafka, and then gives way only to one that is connected. */
    public boolean blocks(QueuedRun other) {
        RunStatus theirs = other.run();
        if (!overlap(theirs.concurrencyKey(), run.concurrencyKey())
                || theirs.id().equals(run.id())
                || theirs.stage() == RunStage.Settling
                || theirs.stage().compareTo(RunStage.CleaningUp) > 0) {
            return false;
        }
        if (other.namespace().equals(namespace)) {
            return run.stage() == RunStage.Queued && ORDER.compare(theirs, run) < 0;
        }
        return isCertain(other)
                || (run.stage() == RunStage.Queued
                        && ORDER.compare(theirs, run) < 0
                        && now.isBefore(
                                requireNonNullElse(place(run).graceTime(), now).plus(GRACE)));
    }

    private boolean isCertain(QueuedRun other) {
        QueuePlace theirs = place(other.run());
        return other.namespace().equals(namespace)
                || (theirs.connected()
                        && (!sharedKey || overlap(theirs.clusterId(), place(run).clusterId())));
    }

    public static QueuePlace place(RunStatus run) {
        return requireNonNullElse(run.queue(), QueuePlace.NEW);
    }

    private static boolean overlap(@Nullable String some, @Nullable String others) {
        return (some == null || others == null)
                ? Objects.equals(some, others)
                : !Collections.disjoint(List.of(some.split(",", -1)), List.of(others.split(",", -1)));
    }

    /** Returns the key of each of the spec's clusters, with commas between. */
    public static String key(JsonNode spec, String namespace) {
        return Variant.of(spec).stream()
                .map(variant -> keyOfOne(variant.withSections(spec), namespace))
                .distinct()
                .sorted()
                .collect(joining(","));
    }

    private static String keyOfOne(JsonNode spec, String namespace) {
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
