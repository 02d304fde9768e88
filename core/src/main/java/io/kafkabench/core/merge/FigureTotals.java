package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.ClockAccuracy;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.RateCurve;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Sums workers' counts and histograms, and works out how long the window really was. */
final class FigureTotals {
    private static final int MAX_CAUSES = 20;

    private final StepPlan plan;
    private final long plannedNanos;
    private final Map<String, Histogram> histograms = new HashMap<>();
    private final Map<String, Figures.Failure> failures = new TreeMap<>();
    private final List<Share> producers = new ArrayList<>();
    private final List<List<Share>> groups = new ArrayList<>();
    private final List<Long> clockErrors = new ArrayList<>();
    private final Set<Figures.Stop> stops = EnumSet.noneOf(Figures.Stop.class);
    private @Nullable Lag lag;
    private @Nullable Backpressure backpressure;
    private @Nullable Double wireBytes;
    private String acks = "";
    private boolean stopped;
    private boolean caughtUp = true;
    private long unsent;
    private long longestStall;
    private long longestJoin;
    private long negativeSamples;
    private long rebalances;
    private long removed;
    private long truncated;
    private double compressedFrom;
    private double compressedTo;

    /** One worker's part of a flow. {@code watched} is how much of the window it was there to count. */
    private record Share(Figures.Count due, Figures.Count inWindow, long end, long watched) {}

    FigureTotals(StepPlan plan) {
        this.plan = plan;
        this.plannedNanos = plan.timeline().window().toNanos();
        for (int group = 0; group < plan.consumers().groups(); group++) {
            groups.add(new ArrayList<>());
        }
    }

    /** {@code last} is true for a final report. A worker that left early with its work done still counts over the whole window. */
    void add(Figures figures, boolean last) {
        stopped |= figures.stoppedNanos() != null;
        long watched = Math.min(
                plannedNanos, requireNonNullElse(figures.stoppedNanos(), last ? plannedNanos : figures.elapsedNanos()));
        if (figures.sent() != null) {
            add(figures.sent(), watched);
        }
        if (figures.received() != null) {
            add(figures.received(), watched);
        }
        if (figures.clockErrorNanos() != null) {
            clockErrors.add(figures.clockErrorNanos());
        }
        lag = lag == null ? figures.lag() : lag;
        backpressure = backpressure == null ? figures.backpressure() : backpressure;
    }

    private void add(Figures.Sent sent, long watched) {
        producers.add(new Share(sent.due(), sent.inWindow(), sent.endNanos(), watched));
        stops.add(sent.stop());
        acks = sent.acks();
        unsent += sent.unsent();
        longestStall = Math.max(longestStall, sent.longestStallNanos());
        if (sent.wireBytes() != null) {
            wireBytes = requireNonNullElse(wireBytes, 0.0) + sent.wireBytes();
        }
        if (sent.compressionRatio() != null) {
            compressedFrom += sent.inWindow().bytes();
            compressedTo += sent.inWindow().bytes() / sent.compressionRatio();
        }
        sent.failures()
                .forEach((cause, failure) -> failures.merge(
                        failures.size() < MAX_CAUSES || failures.containsKey(cause) ? cause : "Other",
                        failure,
                        (a, b) -> new Figures.Failure(a.records() + b.records(), a.message())));
        record("ackLatency", sent.ackLatency());
        record("ackLatencyFromSend", sent.ackLatencyFromSend());
        record("commitLatency", sent.commitLatency());
    }

    private void add(Figures.Received received, long watched) {
        for (Figures.GroupFigures group : received.groups()) {
            if (group.group() < 0 || group.group() >= groups.size()) {
                throw new BadDocumentException("it names a group that the run does not have");
            }
            groups.get(group.group()).add(new Share(group.due(), group.inWindow(), group.endNanos(), watched));
        }
        caughtUp &= received.caughtUp();
        longestJoin = Math.max(longestJoin, received.joinNanos());
        negativeSamples += received.negativeSamples();
        rebalances += received.rebalances();
        removed += requireNonNullElse(received.removedRecords(), 0L);
        truncated += requireNonNullElse(received.truncatedRecords(), 0L);
        record("endToEndLatency", received.endToEndLatency());
    }

    private void record(String name, String encoded) {
        Histograms.add(histograms.computeIfAbsent(name, unused -> Histograms.fine()), encoded);
    }

    /** How long the window lasted: as planned, unless a count, a limit or a stop ended it sooner. */
    long windowNanos() {
        if (plan.endsWhenRead() || plan.readOnly()) {
            return groups.stream()
                    .mapToLong(group -> span(group, groupEnd(group)))
                    .max()
                    .orElse(0);
        }
        return span(producers, lastEnd(producers));
    }

    private long groupEnd(List<Share> group) {
        if (plan.endsWhenRead()) {
            return caughtUp ? lastEnd(group) : plannedNanos;
        }
        return plan.readOnly() ? plannedNanos : Math.max(lastEnd(group), lastEnd(producers));
    }

    private long lastEnd(List<Share> shares) {
        return Math.min(
                plannedNanos, shares.stream().mapToLong(Share::end).max().orElse(0));
    }

    private static long span(List<Share> shares, long end) {
        return Math.min(end, shares.stream().mapToLong(Share::watched).max().orElse(0));
    }

    /** A worker that was there for only part of the window counts at the rate of that part. */
    private static double rate(List<Share> shares, long end, ToLongFunction<Figures.Count> amount) {
        return Decimals.round(
                shares.stream()
                        .filter(share -> Math.min(end, share.watched()) > 0)
                        .mapToDouble(
                                share -> amount.applyAsLong(share.inWindow()) * 1e9 / Math.min(end, share.watched()))
                        .sum(),
                3);
    }

    private static Figures.Count due(Stream<Share> shares) {
        return shares.map(Share::due).reduce(Figures.Count.ZERO, Figures.Count::plus);
    }

    @Nullable
    Produce produce() {
        long end = lastEnd(producers);
        long span = span(producers, end);
        if (span <= 0 || !plan.producesInWindow()) {
            return null;
        }
        Figures.Count due = due(producers.stream());
        return new Produce(
                due.records(),
                due.bytes(),
                failures.values().stream().mapToLong(Figures.Failure::records).sum(),
                unsent,
                rate(producers, end, Figures.Count::records),
                new RateCurve(plan.timeline()).meanRate(0, span),
                rate(producers, end, Figures.Count::bytes),
                wireBytes == null ? null : Decimals.round(wireBytes * 1e9 / span, 0),
                compressedTo == 0 ? null : Decimals.round(compressedFrom / compressedTo, 3),
                acks.equals("0") ? null : Decimals.round(longestStall / 1e6, 3));
    }

    /** {@code repeated} records were counted by more than one consumer of a group. */
    @Nullable
    Consume consume(long repeated) {
        if (groups.stream().allMatch(List::isEmpty) || windowNanos() <= 0) {
            return null;
        }
        Figures.Count due = due(groups.stream().flatMap(List::stream));
        List<StepResult.Throughput> each =
                IntStream.range(0, groups.size()).mapToObj(this::throughput).toList();
        long repeatedBytes = repeated == 0 ? 0 : Math.round((double) due.bytes() / due.records() * repeated);
        return new Consume(
                due.records() - repeated,
                due.bytes() - repeatedBytes,
                Decimals.round(
                        each.stream()
                                .mapToDouble(StepResult.Throughput::recordsPerSecond)
                                .sum(),
                        3),
                Decimals.round(
                        each.stream()
                                .mapToDouble(StepResult.Throughput::bytesPerSecond)
                                .sum(),
                        3),
                Decimals.round(longestJoin / 1e9, 3));
    }

    StepResult.Throughput throughput(int group) {
        List<Share> shares = groups.get(group);
        long end = groupEnd(shares);
        return new StepResult.Throughput(
                due(shares.stream()).records(),
                rate(shares, end, Figures.Count::records),
                rate(shares, end, Figures.Count::bytes));
    }

    @Nullable
    Reason cutBy() {
        if (stops.contains(Figures.Stop.ByteLimit)) {
            return Reason.ByteLimitReached;
        }
        boolean late = plan.endsWhenRead() ? !caughtUp : plan.hasDeadline() && stops.contains(Figures.Stop.Time);
        return late ? Reason.DeadlineReached : null;
    }

    /** A latency is taken between two workers, so its error is at most that of the two worst. */
    @Nullable
    ClockAccuracy clock(int workers) {
        long worstPair = clockErrors.stream()
                .sorted(Comparator.reverseOrder())
                .limit(2)
                .mapToLong(Long::longValue)
                .sum();
        return clockErrors.size() < workers ? null : new ClockAccuracy(Math.ceil(worstPair / 1e3) / 1e3);
    }

    List<Notice> warnings() {
        List<Notice> warnings = new ArrayList<>();
        if (negativeSamples > 0) {
            warnings.add(
                    Notice.of(
                            Reason.NegativeLatency,
                            Decimals.exact((double) negativeSamples)
                                    + " records seemed to arrive before they were due, and count as 0ms. The workers' clocks differ by more than the latency; allow UDP between them, or use one worker"));
        }
        if (rebalances > 0) {
            warnings.add(
                    Notice.of(
                            Reason.Rebalanced,
                            "Consumers gave up partitions " + rebalances
                                    + " times after the start, which stalls reading. Look for a coordinator change or a consumer that missed its heartbeats"));
        }
        return warnings;
    }

    Map<String, Histogram> histograms() {
        return new HashMap<>(histograms);
    }

    Map<String, Figures.Failure> failures() {
        return failures;
    }

    @Nullable
    Lag lag() {
        return lag;
    }

    @Nullable
    Backpressure backpressure() {
        return backpressure;
    }

    String acks() {
        return acks;
    }

    boolean stopped() {
        return stopped;
    }

    long removed() {
        return removed;
    }

    long truncated() {
        return truncated;
    }
}
