package io.kafkabench.worker.engine;

import io.kafkabench.worker.tally.ConsumerTally;

/** An intake with no client or thread behind it. */
public final class Intakes {
    private Intakes() {}

    public static Intake of(StepContext step, ConsumerTally tally) {
        return new Intake(step, tally, new Cues());
    }
}
