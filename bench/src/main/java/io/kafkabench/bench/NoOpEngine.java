package io.kafkabench.bench;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.Engine;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.load.RecordReader;
import io.kafkabench.worker.load.RecordWriter;
import io.kafkabench.worker.stats.ProducerStats;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** An engine that acknowledges each record at once, so that its latency shows only how late the pacer was. */
final class NoOpEngine implements Engine {
    @Override
    public RecordWriter writer(LoadContext step, int producer, ProducerStats stats) {
        return new RecordWriter() {
            @Override
            public int write(long due, double spacing, long count, long now) {
                stats.acknowledged(0, stats.recordSent(0, due, 1, 0), 1, 0, due, 0, now, now, 0);
                return 1;
            }

            @Override
            public void idle(long nanos) {
                LockSupport.parkNanos(nanos);
            }

            @Override
            public ClientGauges gauges() {
                return new ClientGauges(0, 0, 0, null, Map.of());
            }

            @Override
            public void connect() {}

            @Override
            public void resetThrottleTime() {}

            @Override
            public void flush() {}

            @Override
            public void failPending() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public RecordReader reader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        throw new UnsupportedOperationException("This engine stores no records, so it has no reader");
    }
}
