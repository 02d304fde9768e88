package io.kafkabench.worker.wire;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.engine.Engine;
import io.kafkabench.worker.engine.Intake;
import io.kafkabench.worker.engine.RecordReader;
import io.kafkabench.worker.engine.RecordWriter;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.tally.ProducerTally;

/** Writes and reads whole record batches over the Kafka client's network layer, with no object and no copy for each record. */
public final class BatchEngine implements Engine {
    @Override
    public RecordWriter writer(StepContext step, int producer, ProducerTally tally) {
        return new BatchWriter(step, producer, tally);
    }

    @Override
    public RecordReader reader(StepContext step, ConsumerPlan.Member member, Intake intake) {
        return new BatchReader(step, member, intake);
    }
}
