package io.kafkabench.core.verdict;

import io.kafkabench.api.status.Ending;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.Workload;
import java.util.List;
import java.util.Optional;

/** Holds one workload's measurement, with what is needed to judge it. */
record WorkloadEvidence(Workload workload, Measurement measured, GeneratorAnalysis generator) {
    static WorkloadEvidence of(Step step, Workload workload, Measurement whole) {
        List<Measurement> overlapping = step.plan().workloads().stream()
                .filter(other -> startsBeforeTheEndOf(other, workload) && startsBeforeTheEndOf(workload, other))
                .map(whole::of)
                .toList();
        return new WorkloadEvidence(
                workload, whole.of(workload), new GeneratorAnalysis(workload, whole.of(workload), overlapping));
    }

    private static boolean startsBeforeTheEndOf(Workload one, Workload other) {
        return one.startAfter()
                        .compareTo(other.startAfter().plus(other.timeline().window()))
                < 0;
    }

    Ending about(Ending ending) {
        return new Ending(ending.phase(), ending.reason(), workload.about(ending.message()));
    }

    /** Returns why the workload did not keep up its rate, if that is a steady one. A search needs this of every workload. */
    Optional<String> unsustained() {
        return SustainedRateCheck.steadyRate(workload)
                .flatMap(rate -> SustainedRateCheck.shortfall(measured.results(), measured.series(), workload, rate));
    }
}
