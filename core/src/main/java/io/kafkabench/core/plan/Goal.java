package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.ChooseSpec;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.ThresholdParser;
import io.kafkabench.core.spec.FieldParser;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds what {@code spec.choose} asks for. */
public record Goal(Measure measure, boolean lowest) {
    static Optional<Goal> of(@Nullable ChooseSpec choose, FieldParser fields) {
        if (choose == null) {
            return Optional.empty();
        } else if ((choose.lowest() == null) == (choose.highest() == null)) {
            fields.refuse("choose", null, "needs either lowest or highest, such as {lowest: endToEndLatency.p99Ms}");
            return Optional.empty();
        }
        String path = requireNonNullElse(choose.lowest(), choose.highest());
        try {
            return Optional.of(new Goal(ThresholdParser.measure(path.strip()), choose.lowest() != null));
        } catch (IllegalArgumentException e) {
            fields.refuse(
                    choose.lowest() != null ? "choose.lowest" : "choose.highest", path, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    public String word() {
        return lowest ? "lowest" : "highest";
    }

    /** Turns a value, or a difference, into one for which lower is better. */
    public double badness(double value) {
        return lowest ? value : -value;
    }
}
