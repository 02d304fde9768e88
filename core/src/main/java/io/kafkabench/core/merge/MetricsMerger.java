package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.ClockAccuracy;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums the workers' counters, and calculates how long the window really lasted. */
final class MetricsMerger {
    private static final int MAX_CAUSES = 20;

    private final Workload workload;
    private final long plannedNanos;

    private final Map<String, FailedSends> failures = new TreeMap<>();
    private final List<Share> producers = new ArrayList<>();
    private final List<List<Share>> groups = new ArrayList<>();
    private final List<Long> clockErrors = new ArrayList<>();
    private final Set<WorkerMetrics.Stop> stops = EnumSet.noneOf(WorkerMetrics.Stop.class);
    private @Nullable Lag lag;
    private @Nullable Backpressure backpressure;
    private final ReportedMetrics reported = new ReportedMetrics();
    private String acks = "";
    private boolean stopped;
    private boolean caughtUp = true;

    private long unsent;
    private long negativeSamples;
    private long rebalances;
    private long removed;
    private long truncated;
    private double compressedFrom;
    private double compressedTo;

    /** Holds one worker's counts for its producers or one group. {@code measuredNanos} is how long it was measuring. */
    private record Share(WorkerMetrics.Count due, WorkerMetrics.Count inWindow, long end, long measuredNanos) {}

    MetricsMerger(Workload workload) {
        this.workload = workload;
        this.plannedNanos = workload.timeline().window().toNanos();
        for (int group = 0; group < workload.consumers().groups(); group++) {
            groups.add(new ArrayList<>());
        }
    }

    /** {@code last} is true for a final report. A worker that finished its work early counts for the whole window. */
    void add(WorkerMetrics metrics, boolean last) {
        stopped |= metrics.stoppedNanos() != null;
        reported.add(metrics);
        long measuredNanos = Math.min(
                plannedNanos, requireNonNullElse(metrics.stoppedNanos(), last ? plannedNanos : metrics.elapsedNanos()));
        if (metrics.sent() != null) {
            add(metrics.sent(), measuredNanos);
        }
        if (metrics.received() != null) {
            add(metrics.received(), measuredNanos);
        }
        if (metrics.clockErrorNanos() != null) {
            clockErrors.add(metrics.clockErrorNanos());
        }
        lag = lag == null ? metrics.lag() : lag;
        backpressure = backpressure == null ? metrics.backpressure() : backpressure;
    }

    private void add(WorkerMetrics.Sent sent, long measuredNanos) {
        producers.add(new Share(sent.due(), sent.inWindow(), sent.endNanos(), measuredNanos));
        stops.add(sent.stop());
        unsent += sent.unsent();
        acks = sent.acks();

        if (sent.compressionRatio() != null) {
            compressedFrom += sent.inWindow().bytes();
            compressedTo += sent.inWindow().bytes() / sent.compressionRatio();
        }
        sent.failures()
                .forEach((cause, failure) -> failures.merge(
                        failures.size() < MAX_CAUSES || failures.containsKey(cause) ? cause : "Other",
                        failure,
                        FailedSends::plus));
    }

    private void add(WorkerMetrics.Received received, long measuredNanos) {
        for (WorkerMetrics.GroupMetrics group : received.groups()) {
            if (group.group() < 0 || group.group() >= groups.size()) {
                throw new BadDocumentException("it names a group that the run does not have");
            }
            groups.get(group.group()).add(new Share(group.due(), group.inWindow(), group.endNanos(), measuredNanos));
        }
        caughtUp &= received.caughtUp();

        negativeSamples += received.negativeSamples();
        rebalances += received.rebalances();
        removed += received.removedRecords();
        truncated += received.truncatedRecords();
    }

    /** Returns the window's length: as planned, unless a record count, a limit or a stop ended it sooner. */
    long windowNanos() {
        if (workload.end() instanceof WindowEnd.WhenRead || !workload.hasProducers()) {
            return groups.stream()
                    .mapToLong(group -> span(group, groupEnd(group)))
                    .max()
                    .orElse(0);
        }
        return span(producers, lastEnd(producers));
    }

    private long groupEnd(List<Share> group) {
        if (workload.end() instanceof WindowEnd.WhenRead || workload.end() instanceof WindowEnd.Replay) {
            return caughtUp ? lastEnd(group) : plannedNanos;
        }
        return !workload.hasProducers() ? plannedNanos : Math.max(lastEnd(group), lastEnd(producers));
    }

    private long lastEnd(List<Share> shares) {
        return Math.min(
                plannedNanos, shares.stream().mapToLong(Share::end).max().orElse(0));
    }

    private static long span(List<Share> shares, long end) {
        return Math.min(
                end, shares.stream().mapToLong(Share::measuredNanos).max().orElse(0));
    }

    /** Sums the workers' rates. A worker that measured only part of the window contributes its rate in that part. */
    private static double rate(List<Share> shares, long end, ToLongFunction<WorkerMetrics.Count> amount) {
        return Decimals.round(
                shares.stream()
                        .filter(share -> Math.min(end, share.measuredNanos()) > 0)
                        .mapToDouble(share ->
                                amount.applyAsLong(share.inWindow()) * 1e9 / Math.min(end, share.measuredNanos()))
                        .sum(),
                3);
    }

    private static WorkerMetrics.Count due(Stream<Share> shares) {
        return shares.map(Share::due).reduce(WorkerMetrics.Count.ZERO, WorkerMetrics.Count::plus);
    }

    /** {@code repeated} is the number of records that more than one consumer of a group counted. */
    void addTo(MetricValues values, ProducerSchedule schedule, long repeated) {
        long end = lastEnd(producers);
        long span = span(producers, end);
        if (span > 0 && workload.end() instanceof WindowEnd.UnderLoad) {
            addProducerRates(values, schedule, end, span);
            values.put(
                    "produce.compressionRatio",
                    compressedTo == 0 ? null : Decimals.round(compressedFrom / compressedTo, 3));
        }
        if (!groups.stream().allMatch(List::isEmpty) && windowNanos() > 0) {
            WorkerMetrics.Count due = due(groups.stream().flatMap(List::stream));
            List<StepResult.Throughput> each =
                    IntStream.range(0, groups.size()).mapToObj(this::throughput).toList();
            long repeatedBytes = repeated == 0 ? 0 : Math.round((double) due.bytes() / due.records() * repeated);
            values.put("consume.records", due.records() - repeated)
                    .put("consume.bytes", due.bytes() - repeatedBytes)
                    .put(
                            "consume.recordsPerSecond",
                            Decimals.round(
                                    each.stream()
                                            .mapToDouble(StepResult.Throughput::recordsPerSecond)
                                            .sum(),
                                    3))
                    .put(
                            "consume.bytesPerSecond",
                            Decimals.round(
                                    each.stream()
                                            .mapToDouble(StepResult.Throughput::bytesPerSecond)
                                            .sum(),
                                    3));
        }
        reported.addTo(
                values.putSection("backpressure", backpressure),
                metric -> metric.section().equals("produce") ? span : windowNanos());
        Double batches = values.get("produce.batchesPerSecond");
        double records = rate(producers, end, WorkerMetrics.Count::records);
        if (batches != null && batches > 0) {
            values.put("produce.recordsPerBatch", Decimals.round(records / batches, 2));
        }
    }

    /**
     * Producers that are level with their schedule have carried all that was due, on whichever side of the window's edges
     * its acknowledgement fell. Late records of the warm-up never raise a rate above what was offered.
     */
    private void addProducerRates(MetricValues values, ProducerSchedule schedule, long end, long span) {
        double seconds = span / 1e9;
        double records = rate(producers, end, WorkerMetrics.Count::records);
        double bytes = rate(producers, end, WorkerMetrics.Count::bytes);
        Double target = new RateCurve(workload.timeline()).meanRate(0, span);
        if (target != null && workload.producers().backpressure() == null) {
            boolean level = schedule.level(seconds, records * seconds);
            WorkerMetrics.Count due = due(producers.stream());
            double offered = Math.min(records, target);
            if (level && due.records() / seconds >= offered) {
                records = due.records() / seconds;
                bytes = due.bytes() / seconds;
            } else if (records > offered) {
                bytes *= offered / records;
                records = offered;
            }
            long dropped = unsent
                    + failures.values().stream().mapToLong(FailedSends::records).sum();
            values.put(
                    "produce.rateRatio",
                    Decimals.roundDown(
                            Math.min(
                                    level ? 1 : offered / target,
                                    dropped == 0 ? 1 : (double) due.records() / (due.records() + dropped)),
                            6));
        }
        values.put("produce.recordsPerSecond", Decimals.round(records, 3))
                .put("produce.bytesPerSecond", Decimals.round(bytes, 3))
                .put("produce.targetRecordsPerSecond", target);
    }

    StepResult.Throughput throughput(int group) {
        List<Share> shares = groups.get(group);
        long end = groupEnd(shares);
        return withinOffered(
                new StepResult.Throughput(
                        due(shares.stream()).records(),
                        rate(shares, end, WorkerMetrics.Count::records),
                        rate(shares, end, WorkerMetrics.Count::bytes)),
                workload.backlog() == null && workload.hasProducers() && !workload.isPipeline()
                        ? new RateCurve(workload.timeline()).meanRate(0, span(shares, end))
                        : null,
                span(shares, end) / 1e9);
    }

    /** Takes the records of an earlier time out of a rate that they have raised above the target. */
    static StepResult.Throughput withinOffered(
            StepResult.Throughput measured, @Nullable Double target, double seconds) {
        double offered = target == null ? Double.POSITIVE_INFINITY : Math.max(target, measured.records() / seconds);
        return measured.recordsPerSecond() <= offered
                ? measured
                : new StepResult.Throughput(
                        measured.records(),
                        Decimals.round(offered, 3),
                        Decimals.round(measured.bytesPerSecond() * offered / measured.recordsPerSecond(), 3));
    }

    @Nullable
    Reason endedBy() {
        if (stops.contains(WorkerMetrics.Stop.ByteLimit)) {
            return Reason.ByteLimitReached;
        }
        boolean late = workload.end() instanceof WindowEnd.RecordsSent
                ? stops.contains(WorkerMetrics.Stop.Time)
                : workload.end() instanceof WindowEnd.WhenRead && !caughtUp;
        return late && !stopped ? Reason.DeadlineReached : null;
    }

    /** An end-to-end latency involves two workers, so its error is at most the sum of the two largest clock errors. */
    @Nullable
    ClockAccuracy clock(int workers) {
        long worstPair = clockErrors.stream()
                .sorted(Comparator.reverseOrder())
                .limit(2)
                .mapToLong(Long::longValue)
                .sum();
        return clockErrors.size() < workers ? null : new ClockAccuracy(Math.ceil(worstPair / 1e3) / 1e3);
    }

    List<Finding> warnings() {
        List<Finding> warnings = new ArrayList<>();
        if (negativeSamples > 0) {
            warnings.add(new Finding(
                    Reason.NegativeLatency,
                    Decimals.exact((double) negativeSamples)
                            + " records seemed to arrive before they were due, and count as 0ms. The workers' clocks differ by more than the latency",
                    "Allow UDP between them, or use one worker"));
        }
        if (rebalances > 0) {
            warnings.add(new Finding(
                    Reason.Rebalanced,
                    "Consumers gave up partitions " + rebalances + " times after the start, which stalls reading",
                    "Look for a coordinator change or a consumer that missed its heartbeats"));
        }
        return warnings;
    }

    Map<String, FailedSends> failures() {
        return failures;
    }

    @Nullable
    Lag lag() {
        return lag;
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
