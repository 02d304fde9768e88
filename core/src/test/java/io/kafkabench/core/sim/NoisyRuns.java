package io.kafkabench.core.sim;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.protocol.plan.StepPlan;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Runs a spec through the state machine, with latencies that vary log-normally by 10% from step to step. */
public final class NoisyRuns {
    public static final String LOAD =
            "warmup: 0s, duration: 10s, topic: {partitions: 1}, producers: {count: 1, rate: 100}, ";
    private final Random random;

    public NoisyRuns(long seed) {
        this.random = new Random(new SplittableRandom(seed).nextLong());
    }

    public double noise(double deviation) {
        return Math.exp(deviation * random.nextGaussian());
    }

    /** {@code factor} says how much slower than 100 ms a step truly is. */
    public SimulatedRun run(String spec, List<RunResult> baseline, ToDoubleFunction<StepPlan> factor) {
        SimulatedRun run = new SimulatedRun();
        run.uid = Long.toString(random.nextLong());
        run.baseline = baseline;
        run.runReporting(
                LOAD + spec,
                (plan, workload) -> new Reports(plan, workload)
                        .acknowledged(0, 1000)
                        .received(0, 1000)
                        .latency(Duration.ofNanos((long) (1e8 * factor.applyAsDouble(plan) * noise(0.1))), 1000)
                        .build());
        return run;
    }
}
