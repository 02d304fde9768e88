package io.kafkabench.core.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import java.util.List;
import java.util.function.Function;

/** Keeps a status under 64 KiB by leaving out later steps, and then later combinations. Every other part is bounded by the schema. */
final class StatusSize {
    private static final int MAX_BYTES = 60 * 1024;

    private StatusSize() {}

    static BenchmarkStatus fit(Function<Draft.Findings, BenchmarkStatus> status, Draft.Findings all) {
        Draft.Findings shown = all;
        while (true) {
            BenchmarkStatus candidate = status.apply(shown);
            if ((shown.steps().isEmpty() && shown.combinations().isEmpty())
                    || Documents.write(candidate).getBytes(UTF_8).length <= MAX_BYTES) {
                return candidate;
            }
            shown = new Draft.Findings(
                    shown.results(),
                    shown.thresholds(),
                    shown.capacity(),
                    shown.spread(),
                    fewer(shown.steps()),
                    shown.stepCount(),
                    shown.steps().isEmpty() ? fewer(shown.combinations()) : shown.combinations(),
                    shown.baseline());
        }
    }

    private static <T> List<T> fewer(List<T> items) {
        return items.subList(0, items.size() * 9 / 10);
    }
}
