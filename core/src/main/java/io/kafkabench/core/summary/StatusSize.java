package io.kafkabench.core.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.StepStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a status under 64 KiB by leaving out later steps, and then later combinations. The schema bounds the rest. */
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
            if ((steps.isEmpty() && combinations.isEmpty())
                    || Documents.write(candidate).getBytes(UTF_8).length <= MAX_BYTES) {
                return candidate;
            }
            combinations = steps.isEmpty() ? fewer(combinations) : combinations;
            steps = fewer(steps);
        }
    }

    private static <T> List<T> fewer(List<T> items) {
        return items.subList(0, items.size() * 9 / 10);
    }

    private static <T> @Nullable List<T> orAbsent(@Nullable List<T> list) {
        return list == null || list.isEmpty() ? null : List.copyOf(list);
    }
}
