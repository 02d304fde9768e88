package io.kafkabench.worker.engine;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.worker.tally.ProducerTally;

/** Makes the clients that carry a step's load. Pacing, stamps and accounts are the same for every engine. */
public interface Engine {
    RecordWriter writer(StepContext step, int producer, ProducerTally tally);

    RecordReader reader(StepContext step, ConsumerPlan.Member member, Intake intake);
}
