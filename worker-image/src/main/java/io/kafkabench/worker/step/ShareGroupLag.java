package io.kafkabench.worker.step;

import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.ShareGroups;
import java.time.Duration;

/** Reads the share groups' lag from Kafka on worker 0, on a thread of its own, and passes it to the {@link LagAggregator}. */
final class ShareGroupLag implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(250);

    private volatile boolean closed;

    private ShareGroupLag() {}

    /** Does nothing on other workers, or for other consumers. */
    static ShareGroupLag watch(PreparedWorkload prepared) {
        ShareGroupLag watch = new ShareGroupLag();
        ShareGroups groups = prepared.shareGroups();
        LagAggregator aggregator = prepared.lag();
        if (groups != null
                && aggregator != null
                && prepared.context().workload().tracksRecords()) {
            Threads.start("share-group-lag", () -> {
                while (!Waiter.UNSTOPPABLE.until(() -> watch.closed, Waiter.in(INTERVAL), INTERVAL)) {
                    aggregator.setGroupLag(groups.lag().orElse(null));
                }
                aggregator.setGroupLag(null);
            });
        }
        return watch;
    }

    @Override
    public void close() {
        closed = true;
    }
}
