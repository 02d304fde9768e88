package io.kafkabench.core.sim;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.GeneratorHealthBuilder;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.plan.DeliveryTracking;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DeliverySketch;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkloadReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Takes each record of a workload through queues with the given conditions, and reports them as a worker would. */
public final class SimulatedLoad {
    private static final long SECOND = 1_000_000_000;

    private final StepPlan plan;
    private final Workload workload;
    private final Conditions conditions;
    private final RateCurve curve;
    private final double window;
    private final double drainEnd;
    private final List<Trip> trips = new ArrayList<>();

    /** A time is infinite if the record did not get that far. */
    private record Trip(double due, double sent, double acked, double read, long sequence) {}

    public SimulatedLoad(StepPlan plan, Workload workload, Conditions conditions) {
        this.plan = plan;
        this.workload = workload;
        this.conditions = conditions;
        this.curve = new RateCurve(workload.timeline());
        this.window = curve.end() / 1e9;
        this.drainEnd = window + Durations.seconds(workload.timeline().drainTimeout());
        double rate = curve.meanRate(0, curve.end());
        double sent = Double.NEGATIVE_INFINITY;
        double written = sent;
        double read = sent;
        long sequence = 0;
        for (double due = curve.start() / 1e9;
                due < window - 1e-6;
                due = Decimals.round(
                        due + 1 / curve.at(Math.round(due * SECOND)).rate(), 9)) {
            sent = conditions.workerPause.after(Math.max(due, sent + 1 / (conditions.workerShare * rate)));
            double batched = conditions.lingerMs == 0
                    ? sent
                    : Math.ceil(sent * 1000 / conditions.lingerMs + 0.01) * conditions.lingerMs / 1000;
            written = conditions.outage.after(Math.max(
                    batched, due < conditions.limitFrom ? written : written + 1 / (conditions.kafkaShare * rate)));
            double acked = conditions.workerPause.after(
                    written + (conditions.latencyMs + conditions.climbMs * Math.max(0, due)) / 1000);
            read = conditions.workerPause.after(Math.max(acked, read + 1 / (conditions.consumerShare * rate)));
            boolean isSent = sent <= window + 1;
            boolean isAcked = isSent && acked <= drainEnd && !conditions.refusesSends;
            boolean isRead = isAcked && read <= drainEnd && !(conditions.losesARecord && due >= 0 && sequence == 3);
            trips.add(new Trip(
                    due,
                    orNever(isSent, sent),
                    orNever(isAcked, acked),
                    orNever(isRead, read),
                    due < 0 ? -1 : sequence++));
        }
    }

    private static double orNever(boolean happened, double time) {
        return happened ? time : Double.POSITIVE_INFINITY;
    }

    public WorkloadReport report() {
        long unsent =
                due(0, window).filter(trip -> Double.isInfinite(trip.sent)).count();
        long failed =
                due(0, window).filter(trip -> Double.isInfinite(trip.acked)).count() - unsent;
        WorkerMetrics.Sent sent = new WorkerMetrics.Sent(
                done(0, window, Trip::acked),
                during(0, window, Trip::acked),
                unsent,
                failed == 0
                        ? Map.of()
                        : Map.of(
                                conditions.refusesSends ? "InvalidRecord" : "Unanswered",
                                new FailedSends(failed, "no")),
                curve.end(),
                WorkerMetrics.Stop.Time,
                "all",
                (long) (Math.max(conditions.outage.seconds(), conditions.workerPause.seconds()) * SECOND),
                null);
        WorkerMetrics.Received received = new WorkerMetrics.Received(
                List.of(new WorkerMetrics.GroupMetrics(
                        0, done(0, window, Trip::read), during(0, window, Trip::read), curve.end())),
                0,
                true,
                0,
                0,
                0,
                0);
        Map<String, String> histograms = Map.of(
                "ackLatency",
                histogram(0, window, trip -> trip.acked - trip.due),
                "ackLatencyFromSend",
                histogram(0, window, trip -> trip.acked - trip.sent),
                "sendDelay",
                histogram(0, window, trip -> trip.sent - trip.due),
                "endToEndLatency",
                histogram(0, window, trip -> trip.read - trip.due));
        Lag lag = new Lag(
                IntStream.rangeClosed(0, (int) window)
                        .mapToLong(this::lag)
                        .max()
                        .orElseThrow(),
                lag(window),
                null,
                null);
        List<WorkloadReport.PhaseMetrics> phases = new ArrayList<>();
        List<WorkloadReport.Delays> delays = new ArrayList<>();
        double from = 0;
        for (long end : workload.timeline().spanEnds()) {
            double to = end / 1e9;
            phases.add(new WorkloadReport.PhaseMetrics(
                    during(from, to, Trip::acked),
                    during(from, to, Trip::read),
                    done(from, to, Trip::acked).records(),
                    done(from, to, Trip::read).records(),
                    lag(to),
                    histogram(from, to, trip -> trip.acked - trip.due),
                    histogram(from, to, trip -> trip.read - trip.due)));
            delays.add(new WorkloadReport.Delays(
                    histogram(from, to, trip -> trip.sent - trip.due),
                    histogram(
                            from,
                            to,
                            trip -> conditions.workerPause.after(trip.due)
                                    - trip.due
                                    + (conditions.busyMachine ? 0.004 : 0))));
            from = to;
        }
        boolean starved = Double.isFinite(conditions.workerShare);
        GeneratorHealth health = GeneratorHealthBuilder.builder()
                .cpuCores(0.2)
                .availableCores(2)
                .starvedShare(starved ? 0.85 : conditions.busyMachine ? 0.6 : 0)
                .producerBusyShare(starved ? 1 : conditions.busyMachine ? 0.65 : 0.1)
                .consumerBusyShare(conditions.busyMachine ? 0.65 : 0.1)
                .brokerThrottleMs(conditions.throttleMs)
                .longestPauseMs((long) (1000 * conditions.workerPause.seconds()))
                .build();
        return new WorkloadReport(
                new WorkerMetrics(curve.end(), null, sent, received, lag, null, 0L, conditions.metrics, histograms),
                delivery(),
                series(),
                phases,
                health,
                new Environment(
                        null,
                        Map.of(),
                        Map.of("linger.ms", Long.toString(conditions.lingerMs)),
                        Map.of(),
                        Map.of(),
                        conditions.cluster),
                new BrokerReport(List.of(), List.of(), List.of(), List.of()),
                new DisruptionEffects(
                        List.of(new DisruptionEffects.Stall(
                                (long) (conditions.outage.from() * SECOND), (long) (conditions.outage.to() * SECOND))),
                        List.of(),
                        List.of(),
                        plan.consumerDisruptions().stream()
                                .flatMap(each -> Stream.of(
                                        new DisruptionEffects.Handover(each.at().toNanos(), 0, 0, 0, null),
                                        new DisruptionEffects.Handover(
                                                each.at().plusMillis(800).toNanos(),
                                                0,
                                                0,
                                                0,
                                                each.at().toNanos())))
                                .toList(),
                        List.of()),
                delays);
    }

    private DeliveryReport delivery() {
        int width = DeliveryTracking.sketchWidth(plan, workload, 1, 1);
        List<Trip> acked =
                due(0, window).filter(trip -> Double.isFinite(trip.acked)).toList();
        List<Trip> read =
                due(0, window).filter(trip -> Double.isFinite(trip.read)).toList();
        long end = acked.isEmpty() ? 0 : acked.get(acked.size() - 1).sequence + 1;
        long position = read.isEmpty() ? 0 : read.get(read.size() - 1).sequence + 1;
        return new DeliveryReport(
                width > 0 ? "" : index(acked),
                List.of(end),
                List.of(new DeliveryReport.GroupDelivery(
                        0,
                        width > 0 ? "" : index(read),
                        0,
                        List.of(new DeliveryReport.Position(0, position, false, false, read.size())),
                        width == 0
                                ? null
                                : new DeliveryReport.ReceivedSketch(
                                        sketch(read, width),
                                        0,
                                        position == end,
                                        read.isEmpty() ? 0 : (long) (read.get(read.size() - 1).due * SECOND)))),
                width == 0 ? null : new DeliveryReport.AckedSketch(sketch(acked, width), List.of((long) acked.size())));
    }

    private static String index(List<Trip> records) {
        SequenceIndex index = new SequenceIndex(1, 1, 100);
        records.forEach(trip -> index.add(0, 0, trip.sequence, 1));
        return index.encode();
    }

    private static String sketch(List<Trip> records, int width) {
        DeliverySketch sketch = new DeliverySketch(width);
        records.forEach(trip -> sketch.add(0, trip.sequence, 1));
        return sketch.encode();
    }

    private TimeSeries series() {
        return new TimeSeries(
                1,
                DoubleStream.iterate(-Durations.seconds(workload.opensAfter()), at -> at < drainEnd, at -> at + 1)
                        .mapToObj(at -> new TimeSeries.Point(
                                during(at, at + 1, Trip::acked),
                                during(at, at + 1, Trip::read),
                                0,
                                lag(at + 1),
                                0,
                                0,
                                0,
                                0,
                                !plan.hasDisruptions() && conditions.climbMs == 0
                                        ? ""
                                        : encode(trips.stream()
                                                .filter(trip -> trip.acked >= at && trip.acked < at + 1)
                                                .mapToDouble(trip -> trip.acked - trip.due)),
                                ""))
                        .toList());
    }

    private long lag(double time) {
        return trips.stream()
                .filter(trip -> trip.acked <= time && trip.read > time)
                .count();
    }

    private Stream<Trip> due(double from, double to) {
        return trips.stream().filter(trip -> trip.due >= from && trip.due < to);
    }

    private WorkerMetrics.Count done(double from, double to, ToDoubleFunction<Trip> time) {
        return count(due(from, to).filter(trip -> Double.isFinite(time.applyAsDouble(trip))));
    }

    private WorkerMetrics.Count during(double from, double to, ToDoubleFunction<Trip> time) {
        return count(trips.stream().filter(trip -> time.applyAsDouble(trip) >= from && time.applyAsDouble(trip) < to));
    }

    private WorkerMetrics.Count count(Stream<Trip> records) {
        long count = records.count();
        return new WorkerMetrics.Count(count, count * workload.records().size());
    }

    private String histogram(double from, double to, ToDoubleFunction<Trip> seconds) {
        return encode(due(from, to).mapToDouble(seconds));
    }

    private static String encode(DoubleStream seconds) {
        Histogram histogram = Histograms.coarse();
        seconds.filter(Double::isFinite).forEach(each -> histogram.recordValue(Math.round(each * 1e6)));
        return Histograms.encode(histogram);
    }
}
