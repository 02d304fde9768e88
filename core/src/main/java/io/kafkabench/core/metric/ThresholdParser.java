package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.text.Spelling;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses "metric operator value", where the value may have the metric's unit or be relative to the baseline or a variant. */
public final class ThresholdParser {
    private static final Pattern RULE = Pattern.compile("\\s*([\\w.-]+)\\s*(<=|>=|==|<|>)\\s*(\\S.*?)\\s*");
    private static final Pattern IN_WORKLOAD = Pattern.compile("workloads\\.([\\w-]+)\\.(.+)");

    private static final Pattern IN_PHASE = Pattern.compile("phases\\.(.+)\\.(\\w+\\.\\w+)");
    private static final Pattern RELATIVE =
            Pattern.compile("(?:baseline|variants\\.([\\w-]+))(?:\\s*([+-])\\s*(\\S.*))?");
    private static final Pattern PERCENT = Pattern.compile("(" + Decimals.PATTERN + ") ?%");
    private static final int MAX_LENGTH = 200;

    private ThresholdParser() {}

    /** Throws {@link IllegalArgumentException} for invalid text, with a message that says what to write. */
    public static Threshold parse(String text) {
        Matcher rule = RULE.matcher(text);
        if (text.length() > MAX_LENGTH || !rule.matches()) {
            throw new IllegalArgumentException(
                    "must be <metric> <operator> <value> with one of <, <=, ==, >=, >, such as \"ackLatency.p99Ms < 50\"");
        }
        Measure measure = measure(rule.group(1));
        Metric metric = measure.metric();
        if (measure.phase() != null && rule.group(3).startsWith("baseline")) {
            throw new IllegalArgumentException(
                    "compares a phase with the baseline, which has only the whole window's metrics; give a value");
        }
        Threshold.Comparison comparison = Arrays.stream(Threshold.Comparison.values())
                .filter(each -> each.symbol().equals(rule.group(2)))
                .findFirst()
                .orElseThrow();
        Matcher budget = PERCENT.matcher(rule.group(3));
        if (metric.unit() == Metric.Unit.Errors && budget.matches()) {
            double share = Decimals.parse(budget.group(1)).movePointLeft(2).doubleValue();
            if (share > 1) {
                throw new IllegalArgumentException("must end in a percentage from 0% to 100%");
            }
            return new Threshold(text.strip(), measure, comparison, 0, Threshold.Basis.Records, share, "");
        }
        Matcher relative = RELATIVE.matcher(rule.group(3));
        if (!relative.matches()) {
            return Threshold.absolute(text.strip(), measure, comparison, value(rule.group(3), metric));
        }
        String variant = requireNonNullElse(relative.group(1), "");
        if (!variant.isEmpty() && comparison == Threshold.Comparison.Equal) {
            throw new IllegalArgumentException(
                    "cannot be shown with ==, since measurements vary; give a margin with <= or >=");
        }
        Threshold.Basis basis = variant.isEmpty() ? Threshold.Basis.Baseline : Threshold.Basis.Variant;
        int sign = "-".equals(relative.group(2)) ? -1 : 1;
        String margin = requireNonNullElse(relative.group(3), "0");
        Matcher percent = PERCENT.matcher(margin);
        return percent.matches()
                ? new Threshold(
                        text.strip(),
                        measure,
                        comparison,
                        0,
                        basis,
                        1 + sign * Decimals.parse(percent.group(1)).doubleValue() / 100,
                        variant)
                : new Threshold(text.strip(), measure, comparison, sign * value(margin, metric), basis, 1, variant);
    }

    /** Parses a metric's path, which may begin with a workload and a phase. It throws as {@link #parse} does. */
    public static Measure measure(String text) {
        Matcher inWorkload = IN_WORKLOAD.matcher(text);
        String workload = inWorkload.matches() ? inWorkload.group(1) : null;
        String path = workload == null ? text : inWorkload.group(2);
        Matcher inPhase = IN_PHASE.matcher(path);
        String phase = inPhase.matches() ? inPhase.group(1) : null;
        Metric metric = metric(phase == null ? path : inPhase.group(2));
        if (workload != null && metric.scope() == Metric.Scope.Step) {
            throw new IllegalArgumentException(
                    "names a metric of all workloads together; write " + metric.path() + " alone");
        } else if (phase != null && !PhaseMetrics.has(metric)) {
            throw new IllegalArgumentException(
                    "names a metric that is not measured for each phase; those are " + PhaseMetrics.LIST);
        }
        return new Measure(metric, workload, phase);
    }

    private static Metric metric(String path) {
        Optional<Metric> known = MetricCatalog.find(path);
        if (known.isPresent()) {
            return known.get();
        }
        List<String> paths = MetricCatalog.ALL.stream().map(Metric::path).toList();
        String section = path.replaceFirst("\\..*", "") + ".";
        List<String> siblings =
                paths.stream().filter(each -> each.startsWith(section)).toList();
        String sections =
                MetricCatalog.ALL.stream().map(Metric::section).distinct().collect(joining(", "));
        throw new IllegalArgumentException("names no metric; "
                + Spelling.nearest(path, paths)
                        .map(name -> "did you mean " + name + "?")
                        .orElse(
                                siblings.isEmpty()
                                        ? "metrics are paths under " + sections + ", such as ackLatency.p99Ms"
                                        : "use one of " + String.join(", ", siblings)));
    }

    private static double value(String text, Metric metric) {
        if (text.matches(Decimals.PATTERN)) {
            return Decimals.parse(text).doubleValue();
        }
        Matcher percent = PERCENT.matcher(text);
        Optional<Double> value = switch (metric.unit()) {
            case Milliseconds -> Durations.parse(text).map(duration -> duration.toNanos() / 1e6);
            case Seconds -> Durations.parse(text).map(Durations::seconds);
            case Bytes -> ByteSizes.parse(text.replaceFirst("/s$", "")).map(BigDecimal::doubleValue);
            case Ratio ->
                percent.matches()
                        ? Optional.of(Decimals.parse(percent.group(1))
                                .movePointLeft(2)
                                .doubleValue())
                        : Optional.empty();
            case Errors, Number -> Optional.empty();
        };
        String unit = switch (metric.unit()) {
            case Milliseconds, Seconds -> ", a duration such as 50ms";
            case Bytes -> ", a size such as 25MiB";
            case Ratio, Errors -> ", a percentage";
            case Number -> "";
        };
        return value.orElseThrow(() -> new IllegalArgumentException("must end in a number" + unit
                + ", or a comparison such as \"baseline + 20%\" or \"variants.NAME + 20%\""));
    }
}
