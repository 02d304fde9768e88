package io.kafkabench.core.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.WorkloadStatus;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a status under 64 KiB. It leaves out later steps, then later combinations, then the workloads' minor metrics, and at last all metrics of later workloads. The schema bounds the rest. */
public final class StatusSize {
    private static final int MAX_BYTES = 60 * 1024;

    private StatusSize() {}

    /** Also leaves out empty lists, as the API server would. */
    public static BenchmarkStatus fit(BenchmarkStatus whole) {
        BenchmarkStatusBuilder status = BenchmarkStatusBuilder.builder(whole)
                .spread(orAbsent(whole.spread()))
                .history(orAbsent(whole.history()))
                .thresholds(orAbsent(whole.thresholds()))
                .warnings(orAbsent(whole.warnings()));
        List<StepStatus> steps = requireNonNullElse(whole.steps(), List.of());
        List<CombinationStatus> combinations = requireNonNullElse(whole.combinations(), List.of());
        int stepCount = steps.size() + requireNonNullElse(whole.stepsOmitted(), 0);
        while (true) {
            BenchmarkStatus candidate = status.steps(orAbsent(steps))
                    .stepsOmitted(stepCount == steps.size() ? null : stepCount - steps.size())
                    .combinations(orAbsent(combinations))
                    .build();
            if (fits(candidate)) {
                return candidate;
            } else if (steps.isEmpty() && combinations.isEmpty()) {
                return withLessOfTheWorkloads(candidate);
            }
            combinations = steps.isEmpty() ? fewer(combinations) : combinations;
            steps = fewer(steps);
        }
    }

    private static BenchmarkStatus withLessOfTheWorkloads(BenchmarkStatus status) {
        List<WorkloadStatus> all = requireNonNullElse(status.workloads(), List.of());
        BenchmarkStatus smaller = status;
        for (int kept = all.size(); kept >= 0 && !all.isEmpty() && !fits(smaller); kept--) {
            List<WorkloadStatus> shortened = new ArrayList<>();
            for (WorkloadStatus each : all) {
                shortened.add(new WorkloadStatus(
                        each.name(),
                        each.results() == null || shortened.size() >= kept
                                ? null
                                : ResultsBuilder.builder(each.results())
                                        .window(null)
                                        .ackLatencyFromSend(null)
                                        .commitLatency(null)
                                        .sendDelay(null)
                                        .clock(null)
                                        .build()));
            }
            smaller =
                    BenchmarkStatusBuilder.builder(status).workloads(shortened).build();
        }
        return smaller;
    }

    private static boolean fits(BenchmarkStatus status) {
        return Documents.write(status).getBytes(UTF_8).length <= MAX_BYTES;
    }

    private static <T> List<T> fewer(List<T> items) {
        return items.subList(0, items.size() * 9 / 10);
    }

    private static <T> @Nullable List<T> orAbsent(@Nullable List<T> list) {
        return list == null || list.isEmpty() ? null : List.copyOf(list);
    }
}
