package io.kafkabench.worker.engine.batch;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.load.Engine;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.load.RecordReader;
import io.kafkabench.worker.load.RecordWriter;
import io.kafkabench.worker.stats.ProducerStats;

/** Writes and reads whole record batches over Kafka's network layer, with no allocation or copy per record. */
public final class BatchEngine implements Engine {
    @Override
    public RecordWriter writer(LoadContext step, int producer, ProducerStats stats) {
        return new BatchWriter(step, producer, stats);
    }

    @Override
    public RecordReader reader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        return new BatchReader(step, member, handler);
    }
}
