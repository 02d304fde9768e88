package io.kafkabench.worker.client;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.engine.Engine;
import io.kafkabench.worker.engine.Intake;
import io.kafkabench.worker.engine.RecordReader;
import io.kafkabench.worker.engine.RecordWriter;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.tally.ProducerTally;

/** {@code KafkaProducer} and {@code KafkaConsumer}, as applications use them. */
public final class ClientEngine implements Engine {
    @Override
    public RecordWriter writer(StepContext step, int producer, ProducerTally tally) {
        return new ClientWriter(step, producer, tally);
    }

    @Override
    public RecordReader reader(StepContext step, ConsumerPlan.Member member, Intake intake) {
        return new ClientReader(step, member, intake);
    }
}
