package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.stats.ProducerStats;

/** Creates a step's producers and consumers. Pacing, tracking IDs and statistics are the same for every engine. */
public interface Engine {
    RecordWriter writer(LoadContext step, int producer, ProducerStats stats);

    RecordReader reader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler);
}
