package io.kafkabench.core.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.BurstSpec;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.RecordPlan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans the spans and bursts of a workload or a step. It holds the defaults of durations and rates. */
final class TimelinePlanner {
    static final double DEFAULT_RATE = 1000;
    static final Duration DEFAULT_DEADLINE = Duration.ofHours(1);
    static final Duration SECOND = Duration.ofSeconds(1);
    static final Duration DAY = Duration.ofDays(1);
    static final Duration LONGEST = Duration.ofDays(30);

    private final FieldParser fields;
    private final RecordPlan records;

    TimelinePlanner(FieldParser fields, RecordPlan records) {
        this.fields = fields;
        this.records = records;
    }

    static Duration defaultWindow(boolean search) {
        return Duration.ofSeconds(search ? 20 : 30);
    }

    /** Returns the length that a duration or phases give, or null if there are neither. */
    @Nullable
    Duration length(@Nullable String duration, @Nullable List<PhaseSpec> phases) {
        if (phases == null) {
            return duration == null ? null : fields.duration("duration", duration, SECOND, SECOND, LONGEST);
        }
        fields.forbid("duration", duration, "cannot go with phases, which make up the window");
        Duration sum = IntStream.range(0, phases.size())
                .mapToObj(i -> length(phases, i))
                .reduce(Duration.ZERO, Duration::plus);
        if (sum.compareTo(LONGEST) > 0) {
            fields.refuse(
                    "phases",
                    null,
                    "add up to " + Durations.format(sum) + ", and the most is " + Durations.format(LONGEST));
        }
        return sum;
    }

    private Duration length(List<PhaseSpec> phases, int index) {
        return fields.duration(
                "phases[" + index + "].duration", phases.get(index).duration(), SECOND, SECOND, LONGEST);
    }

    /** Returns a window of one span. An infinite rate is Unlimited. */
    static Timeline.Span whole(Duration length, double rate, Duration processingTime) {
        return new Timeline.Span("window", length, Double.isFinite(rate) ? rate : null, processingTime, null);
    }

    /** Divides the whole into its phases, if it has any. */
    List<Timeline.Span> spans(@Nullable List<PhaseSpec> phases, Timeline.Span whole) {
        if (phases == null) {
            return List.of(whole);
        }
        List<Timeline.Span> spans = new ArrayList<>();
        for (PhaseSpec phase : phases) {
            String field = "phases[" + spans.size() + "].";
            if (spans.stream().anyMatch(span -> span.name().equals(phase.name()))) {
                fields.refuse(field + "name", phase.name(), "is the name of an earlier phase");
            }
            Double rate = fields.rate(field + "rate", phase.rate(), whole.rate(), records);
            if (rate == null) {
                fields.forbid(field + "rampTo", phase.rampTo(), "needs a fixed rate to start from, not Unlimited");
            }

            spans.add(new Timeline.Span(
                    phase.name(),
                    length(phases, spans.size()),
                    rate,
                    processingTime(field + "processingTime", phase.processingTime(), whole.processingTime()),
                    phase.rampTo() == null
                            ? null
                            : fields.fixedRate(field + "rampTo", phase.rampTo(), DEFAULT_RATE, records)));
        }
        return spans;
    }

    Duration processingTime(String field, @Nullable String text, Duration fallback) {
        return fields.duration(field, text, fallback, Duration.ZERO, Duration.ofSeconds(10));
    }

    Timeline.Burst burst(BurstSpec burst, List<Timeline.Span> spans) {
        Duration shortest = Duration.ofMillis(10);
        Duration period = fields.duration("producers.burst.period", burst.period(), DAY, Duration.ofMillis(100), DAY);
        Duration duration = fields.duration("producers.burst.duration", burst.duration(), shortest, shortest, DAY);
        if (duration.compareTo(period) >= 0) {
            fields.refuse(
                    "producers.burst.duration", burst.duration(), "must be shorter than the period, " + burst.period());
        }
        if (spans.stream().anyMatch(span -> span.rate() == null)) {
            fields.refuse("producers.burst", null, "needs a fixed rate between bursts, not Unlimited");
        } else if (spans.stream().anyMatch(span -> span.rampTo() != null)) {
            fields.refuse("producers.burst", null, "cannot go with a phase that has rampTo");
        }
        return new Timeline.Burst(
                fields.fixedRate("producers.burst.rate", burst.rate(), DEFAULT_RATE, records), duration, period);
    }
}
