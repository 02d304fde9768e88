package io.kafkabench.worker.load;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.stats.ProducerStats;

/** Makes the clients that carry a step's load. Pacing, stamps and accounts are the same for every engine. */
public interface Engine {
    RecordWriter writer(LoadContext step, int producer, ProducerStats stats);

    RecordReader reader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler);
}
