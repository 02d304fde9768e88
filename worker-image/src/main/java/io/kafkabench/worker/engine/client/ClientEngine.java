package io.kafkabench.worker.engine.client;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.load.Engine;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.load.RecordReader;
import io.kafkabench.worker.load.RecordWriter;
import io.kafkabench.worker.stats.ProducerStats;

/** Generates load with {@code KafkaProducer} and {@code KafkaConsumer}, as applications do. */
public final class ClientEngine implements Engine {
    @Override
    public RecordWriter writer(LoadContext step, int producer, ProducerStats stats) {
        return new ClientWriter(step, producer, stats);
    }

    @Override
    public RecordReader reader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        return step.workload().isShare()
                ? new ShareReader(step, member, handler)
                : new ClientReader(step, member, handler);
    }
}
