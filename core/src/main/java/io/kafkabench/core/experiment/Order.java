package io.kafkabench.core.experiment;

import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.SpecIdentity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Puts the candidates of a round in a seeded random order. Every second round reverses the one before, so that a steady drift cancels out. */
final class Order {
    private Order() {}

    static Stream<Candidate> of(RunPlanner planner, int round) {
        List<Candidate> all = new ArrayList<>(planner.candidates());
        Collections.shuffle(
                all,
                new Random(Long.parseUnsignedLong(
                        SpecIdentity.digest(planner.runId() + "/" + round / 2).substring(0, 16), 16)));
        if (round % 2 == 1) {
            Collections.reverse(all);
        }
        return all.stream();
    }
}
