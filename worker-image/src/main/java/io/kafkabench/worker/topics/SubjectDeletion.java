package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.SchemaRegistry;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Deletes the subjects that a run has registered. */
final class SubjectDeletion {
    private static final int ATTEMPTS = 3;
    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);
    private static final int MAX_LISTED = 8;

    private SubjectDeletion() {}

    static Leftovers run(ClientSettings settings, KafkaObjects objects, BooleanSupplier expired) {
        List<String> ranges = requireNonNullElse(objects.subjects(), List.of());

        ArrayDeque<String> left = new ArrayDeque<>(NameRanges.expand(ranges));
        Set<String> registered = new HashSet<>();
        String cause = "The schema registry did not answer in time";
        for (int attempt = 0; attempt < ATTEMPTS && !left.isEmpty() && !expired.getAsBoolean(); attempt++) {
            Waiter.UNSTOPPABLE.pause(RETRY_DELAY.multipliedBy(attempt));
            try {
                SchemaRegistry registry = settings.registry().orElse(null);
                if (registry == null) {
                    return Leftovers.NONE;
                }
                for (; !left.isEmpty() && !expired.getAsBoolean(); left.removeFirst()) {
                    // A planned subject may never have been registered, and the user may then have no right to delete.
                    String subject = left.getFirst();
                    if (registered.contains(subject) || registry.has(subject)) {
                        registered.add(subject);
                        registry.delete(subject);
                    }
                }
            } catch (WorkerException e) {
                cause = LogRedactor.scrub(e.notice().message());
            }
        }
        return left.isEmpty()
                ? Leftovers.NONE
                : Leftovers.of(
                        new KafkaObjects(List.of(), List.of(), left.size() <= MAX_LISTED ? List.copyOf(left) : ranges),
                        cause);
    }
}
