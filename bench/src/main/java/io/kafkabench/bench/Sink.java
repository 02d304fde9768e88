package io.kafkabench.bench;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.engine.ClientGauges;
import io.kafkabench.worker.engine.Engine;
import io.kafkabench.worker.engine.Intake;
import io.kafkabench.worker.engine.RecordReader;
import io.kafkabench.worker.engine.RecordWriter;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.tally.ProducerTally;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** An engine that acknowledges each record as it gets it, so that its latency is the pacer's lateness alone. */
final class Sink implements Engine {
    @Override
    public RecordWriter writer(StepContext step, int producer, ProducerTally tally) {
        return new RecordWriter() {
            @Override
            public int write(long due, double spacing, long count, long now) {
                tally.acknowledged(0, tally.issue(0, due, 1, 0), 1, 0, due, 0, now, now, 0);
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
            public void abandon() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public RecordReader reader(StepContext step, ConsumerPlan.Member member, Intake intake) {
        throw new UnsupportedOperationException("nothing is kept to be read");
    }
}
