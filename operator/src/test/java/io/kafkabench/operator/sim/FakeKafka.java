package io.kafkabench.operator.sim;

import io.kafkabench.protocol.plan.StepPlan;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** Stands in for the Kafka cluster that the simulated workers write to. */
public final class FakeKafka {
    public final Set<String> topics = new HashSet<>();
    public double capacity = Double.POSITIVE_INFINITY;
    public ToLongFunction<StepPlan> latencyMicros = step -> 1000;
    public boolean down;
    /** The namespaces whose workers cannot reach it, and the ID of the cluster that each of the others reaches. */
    public final Set<String> cutOff = new HashSet<>();

    public UnaryOperator<String> clusterId = namespace -> "one";
    public long records;

    /** For each second in which anything was written, the runs that wrote. */
    public final Map<Instant, Set<String>> writers = new HashMap<>();

    public boolean runsOverlapped() {
        return writers.values().stream().anyMatch(runs -> runs.size() > 1);
    }
}
