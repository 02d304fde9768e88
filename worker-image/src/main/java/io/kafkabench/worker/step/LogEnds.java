package io.kafkabench.worker.step;

import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.TopicSetup;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;

/** Where a step's partitions end. */
record LogEnds(Supplier<Admin> admin, Partitions partitions) {
    private static final Duration ANSWER_PATIENCE = Duration.ofSeconds(5);
    private static final Duration SETTLE_PATIENCE = Duration.ofSeconds(3);

    /** Empty if Kafka does not answer. */
    Optional<long[]> now() {
        try {
            return Optional.of(TopicSetup.offsets(
                    admin.get(),
                    partitions.all(),
                    OffsetSpec.latest(),
                    Waiter.UNSTOPPABLE,
                    Waiter.in(ANSWER_PATIENCE)));
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    /** Once they have stopped moving, which is the only sign that records sent with acks=0 have landed. */
    Optional<List<Long>> settled() {
        Optional<List<Long>> before;
        Optional<List<Long>> after = Optional.empty();
        long patience = Waiter.in(SETTLE_PATIENCE);
        do {
            Waiter.UNSTOPPABLE.pause(Duration.ofMillis(250));
            before = after;
            after = now().map(ends -> Arrays.stream(ends).boxed().toList());
        } while (!after.equals(before) && System.nanoTime() - patience < 0);
        return after;
    }
}
