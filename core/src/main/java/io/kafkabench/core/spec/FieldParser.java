package io.kafkabench.core.spec;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.api.units.Rate;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.Problem;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Parses a spec's text fields and collects all problems, to report them together. A bad value yields its default. */
public final class FieldParser {
    private static final double MIN_RATE = 0.001;
    private static final double MAX_RATE = 1e9;

    private final Set<Problem> problems;
    private final UnaryOperator<String> place;

    public FieldParser() {
        this(new LinkedHashSet<>(), field -> field);
    }

    private FieldParser(Set<Problem> problems, UnaryOperator<String> place) {
        this.problems = problems;
        this.place = place;
    }

    /** Returns a parser that adds to the same problems, and puts the fields of a workload under this entry of the list. */
    public FieldParser inWorkload(int index) {
        return new FieldParser(
                problems,
                field -> place.apply(field.replaceFirst(
                        "^spec\\.(?=name|topic|records|producers|consumers|backlog|startAfter|duration|phases)",
                        "spec.workloads[" + index + "].")));
    }

    public FieldParser in(Workload workload) {
        return workload.isNamed() ? inWorkload(workload.index()) : this;
    }

    /** Returns a parser that adds to the same problems, and puts every field under this one. */
    public FieldParser under(String parent) {
        return new FieldParser(problems, field -> place.apply(field.replaceFirst("^spec\\.", "spec." + parent + ".")));
    }

    public void refuse(String field, @Nullable Object value, String remedy) {
        refuse(new Problem("spec." + field, value == null ? null : value.toString(), remedy));
    }

    public void refuse(Problem problem) {
        problems.add(new Problem(place.apply(problem.field()), problem.value(), problem.remedy()));
    }

    /** Refuses the field if it is set, because it would have no effect. */
    public void forbid(String field, @Nullable Object value, String why) {
        if (value != null) {
            refuse(field, null, why);
        }
    }

    public void throwIfAny() {
        if (!problems.isEmpty()) {
            throw new InvalidSpecException(List.copyOf(problems));
        }
    }

    public Duration duration(String field, @Nullable String text, Duration fallback, Duration min, Duration max) {
        if (text == null) {
            return fallback;
        }
        Duration value = Durations.parse(text).orElse(null);
        if (value == null) {
            refuse(field, text, "must be " + Durations.FORM);
        } else if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
            refuse(field, text, "must be from " + Durations.format(min) + " to " + Durations.format(max));
        } else {
            return value;
        }
        return fallback;
    }

    public long bytes(String field, @Nullable String text, long fallback, long max) {
        if (text == null) {
            return fallback;
        }
        BigDecimal value = ByteSizes.parse(text).orElse(null);
        if (value == null) {
            refuse(field, text, "must be " + ByteSizes.FORM);
        } else if (value.doubleValue() < 1
                || value.doubleValue() > max
                || value.stripTrailingZeros().scale() > 0) {
            refuse(field, text, "must be a whole number of bytes from 1 to " + ByteSizes.brief((double) max));
        } else {
            return value.longValue();
        }
        return fallback;
    }

    /** Returns the rate in records per second, or null for Unlimited. */
    public @Nullable Double rate(String field, @Nullable String text, @Nullable Double fallback, RecordPlan records) {
        if (text == null) {
            return fallback;
        }
        Rate rate = Rate.parse(text).orElse(null);
        double perSecond;
        if (rate instanceof Rate.Records count) {
            perSecond = count.perSecond();
        } else if (rate instanceof Rate.Bytes bytes && records.sizesKnown()) {
            perSecond = bytes.perSecond() / records.meanBytes();
        } else if (rate instanceof Rate.Unlimited) {
            return null;
        } else {
            refuse(
                    field,
                    text,
                    rate == null
                            ? "must be " + Rate.FORM
                            : "must be in records per second, since the size of records from a file, a schema or a sample is not known in advance");
            return fallback;
        }
        if (perSecond < MIN_RATE || perSecond > MAX_RATE) {
            refuse(
                    field,
                    text,
                    "must come to between " + MIN_RATE + " and " + Decimals.exact(MAX_RATE)
                            + " records per second; write Unlimited for as fast as possible");
            return fallback;
        }
        return perSecond;
    }

    public double fixedRate(String field, @Nullable String text, double fallback, RecordPlan records) {
        Double rate = rate(field, text, fallback, records);
        if (rate == null) {
            refuse(field, text, "must be a number of records or bytes per second here");
        }
        return rate == null ? fallback : rate;
    }
}
