package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.BurstSpec;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.spec.Sections;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans a step's warm-up, spans, bursts and drain. It holds the defaults of durations and rates. */
final class TimelinePlanner {
    static final double DEFAULT_RATE = 1000;
    static final Duration DEFAULT_DEADLINE = Duration.ofHours(1);
    static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration DAY = Duration.ofDays(1);
    static final Duration LONGEST = Duration.ofDays(30);

    private final BenchmarkSpec spec;
    private final FieldParser fields;
    private final RecordPlan records;

    TimelinePlanner(BenchmarkSpec spec, FieldParser fields, RecordPlan records) {
        this.spec = spec;
        this.fields = fields;
        this.records = records;
    }

    static Duration defaultWindow(boolean search) {
        return Duration.ofSeconds(search ? 20 : 30);
    }

    /** {@code timedDefault}, if it is given, replaces the default length of a timed window. */
    Timeline plan(WindowEnd end, @Nullable Double searchRate, @Nullable Duration timedDefault) {
        boolean byReceipt = end instanceof WindowEnd.WhenRead || end instanceof WindowEnd.TimedRead;
        boolean search = searchRate != null;
        Duration warmup = fields.duration(
                "warmup", spec.warmup(), Duration.ofSeconds(byReceipt ? 0 : search ? 5 : 10), Duration.ZERO, DAY);
        if (byReceipt && !warmup.isZero()) {
            fields.refuse("warmup", spec.warmup(), "must be left out: backlog and read-only tests have no warm-up");
        }
        ProducersSpec producers = Sections.orEmpty(spec.producers(), ProducersSpec.class);
        Timeline.Span whole = new Timeline.Span(
                "window",
                fields.duration(
                        "duration",
                        spec.duration(),
                        end instanceof WindowEnd.Timed
                                ? requireNonNullElse(timedDefault, defaultWindow(search))
                                : DEFAULT_DEADLINE,
                        SECOND,
                        LONGEST),
                search ? searchRate : fields.rate("producers.rate", producers.rate(), DEFAULT_RATE, records),
                processingTime(
                        "consumers.processingTime",
                        Sections.orEmpty(spec.consumers(), ConsumersSpec.class).processingTime(),
                        Duration.ZERO),
                null);
        List<Timeline.Span> spans = spec.phases() == null ? List.of(whole) : phases(spec.phases(), whole);
        Timeline timeline = new Timeline(
                warmup,
                spans,
                producers.burst() == null ? null : burst(producers.burst(), spans),
                fields.duration("drainTimeout", spec.drainTimeout(), Duration.ofSeconds(30), SECOND, DAY));
        if (timeline.window().compareTo(LONGEST) > 0) {
            fields.refuse(
                    "phases",
                    null,
                    "add up to " + Durations.format(timeline.window()) + ", and the most is "
                            + Durations.format(LONGEST));
        }
        return timeline;
    }

    private List<Timeline.Span> phases(List<PhaseSpec> phases, Timeline.Span whole) {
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
            if (Sections.orEmpty(spec.producers(), ProducersSpec.class).burst() != null) {
                fields.forbid(field + "rampTo", phase.rampTo(), "cannot go with producers.burst");
            }
            spans.add(new Timeline.Span(
                    phase.name(),
                    fields.duration(field + "duration", phase.duration(), SECOND, SECOND, LONGEST),
                    rate,
                    processingTime(field + "processingTime", phase.processingTime(), whole.processingTime()),
                    phase.rampTo() == null
                            ? null
                            : fields.fixedRate(field + "rampTo", phase.rampTo(), DEFAULT_RATE, records)));
        }
        return spans;
    }

    private Duration processingTime(String field, @Nullable String text, Duration fallback) {
        return fields.duration(field, text, fallback, Duration.ZERO, Duration.ofSeconds(10));
    }

    private Timeline.Burst burst(BurstSpec burst, List<Timeline.Span> spans) {
        Duration shortest = Duration.ofMillis(10);
        Duration period = fields.duration("producers.burst.period", burst.period(), DAY, Duration.ofMillis(100), DAY);
        Duration duration = fields.duration("producers.burst.duration", burst.duration(), shortest, shortest, DAY);
        if (duration.compareTo(period) >= 0) {
            fields.refuse(
                    "producers.burst.duration", burst.duration(), "must be shorter than the period, " + burst.period());
        }
        if (spans.stream().anyMatch(span -> span.rate() == null)) {
            fields.refuse("producers.burst", null, "needs a fixed rate between bursts, not Unlimited");
        }
        return new Timeline.Burst(
                fields.fixedRate("producers.burst.rate", burst.rate(), DEFAULT_RATE, records), duration, period);
    }
}
