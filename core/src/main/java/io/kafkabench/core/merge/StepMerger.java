package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.DisruptionAttempt;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerMetrics;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Merges a step's reports one at a time, so that only one report is in memory and the time is linear in the number of
 * workers. Add each worker once, and then call {@link #measurement}.
 */
public final class StepMerger {
    private final Control control;
    private final Workload workload;
    private final int workerCount;
    private final Instant windowStart;
    private final TopicLayout layout;
    private final MetricsMerger totals;
    private final DeliveryVerifier verifier;
    private final TimeSeriesMerger series;
    private final PhaseMerger phases;
    private final BrokerMerger brokers;
    private final DisruptionMerger disruptions;
    private final List<StepResult.WorkerResult> workers = new ArrayList<>();
    private final Map<String, Notice> warnings = new LinkedHashMap<>();
    private @Nullable Environment environment;
    private int finalReports;

    /** The step must have started. */
    public StepMerger(Control control) {
        this.workload = WorkingPlan.of(control).workload();
        this.control = control;
        this.workerCount = control.run().workers();
        this.windowStart = requireNonNull(control.signals().start())
                .plus(workload.timeline().warmup());
        this.layout = requireNonNull(control.signals().layout());
        this.totals = new MetricsMerger(workload);
        this.verifier = new DeliveryVerifier(workload, layout);
        this.series = new TimeSeriesMerger(workload);
        this.phases = new PhaseMerger(workload);
        this.brokers = new BrokerMerger(layout.partitions());
        this.disruptions =
                new DisruptionMerger(WorkingPlan.of(control).disruptions().size(), windowStart, series);
    }

    public void add(FinalReport report) {
        verifier.add(report.delivery());
        series.add(report.series());
        phases.add(report.phases());
        Optional.ofNullable(report.brokers()).ifPresent(brokers::add);
        Optional.ofNullable(report.disruptionEffects()).ifPresent(disruptions::add);
        add(report.worker(), report.metrics(), report.environment().node(), report.generator());
        environment = environment == null ? report.environment() : combine(environment, report.environment());
        finalReports++;
    }

    /** Adds the live metrics of a worker that has no final report. The result is then partial. */
    public void addLive(int worker, WorkerMetrics metrics) {
        add(worker, metrics, null, null);
    }

    public void setDisruptions(List<DisruptionAttempt> attempts) {
        disruptions.setAttempts(attempts);
    }

    /** Keeps only the first warning for each reason, because workers mostly warn about the same things. */
    public void addWarnings(List<Notice> more) {
        more.forEach(warning -> warnings.putIfAbsent(warning.reason(), warning));
    }

    private void add(int worker, WorkerMetrics metrics, @Nullable String node, @Nullable GeneratorHealth health) {
        totals.add(metrics, health != null);
        long produced = metrics.sent() == null ? 0 : metrics.sent().due().records();
        long consumed = metrics.received() == null
                ? 0
                : metrics.received().groups().stream()
                        .mapToLong(group -> group.due().records())
                        .sum();
        workers.add(new StepResult.WorkerResult(
                worker,
                node,
                produced,
                consumed,
                metrics.clockErrorNanos() == null ? null : Decimals.round(metrics.clockErrorNanos() / 1e6, 3),
                health,
                control.zone(worker).orElse(null)));
    }

    public Measurement measurement(Step.@Nullable Price price) {
        boolean partial = finalReports < workerCount || totals.stopped();
        long window = totals.windowNanos();
        boolean acknowledged = !totals.acks().equals("0");
        // If no record of a backlog arrived, the window is empty, but the loss must still be counted.
        boolean begun = window > 0 || (workload.backlog() != null && !totals.stopped());
        boolean counted = finalReports == workerCount
                && workload.hasProducers()
                && workload.consumers().groups() > 0
                && begun;
        List<DeliveryVerifier.DeliveryCounts> groupCounts = counted ? verifier.verify(totals.acks()) : List.of();
        List<StepResult.GroupResult> groups = IntStream.range(
                        0, workload.consumers().groups())
                .mapToObj(group -> new StepResult.GroupResult(
                        workload.consumers().groupName(group),
                        totals.throughput(group),
                        counted ? groupCounts.get(group).delivery() : null))
                .toList();
        List<StepResult.Sample> samples = series.samples(totals.lag() != null);
        Map<String, Histogram> histograms = totals.histograms();
        if (!acknowledged) {
            histograms.keySet().removeIf(name -> name.startsWith("ack"));
        }
        Delivery delivery = groupCounts.stream()
                .reduce(DeliveryVerifier.DeliveryCounts::plus)
                .map(DeliveryVerifier.DeliveryCounts::delivery)
                .orElse(null);
        MetricValues values = new MetricValues(partial)
                .putSection(
                        "window",
                        window <= 0
                                ? null
                                : new Window(
                                        windowStart,
                                        windowStart.plusNanos(window).truncatedTo(ChronoUnit.MILLIS),
                                        Decimals.round(window / 1e9, 3)))
                .putSection(
                        "lag",
                        totals.lag() != null || !counted
                                ? totals.lag()
                                : series.lag(
                                        window, workload.backlog() != null && !partial && totals.endedBy() == null))
                .putSection("delivery", delivery)
                .putSection("clock", totals.clock(workerCount));
        histograms.forEach((name, histogram) -> values.putSection(name, Histograms.summarize(histogram)));
        totals.addTo(
                values,
                groupCounts.stream()
                        .mapToLong(DeliveryVerifier.DeliveryCounts::repeatedElsewhere)
                        .sum());
        List<BrokerResult> eachBroker = brokers.brokers(window, acknowledged);
        BrokerMerger.addWorst(eachBroker, values);
        MeasuredDisruptions disrupted = disruptions.measure(new DisruptionMerger.Totals(
                samples,
                window / 1e9,
                finalReports == workerCount,
                acknowledged,
                delivery,
                verifier.lossesByTime(disruptions.gaps())));
        DisruptionMerger.addWorst(disrupted.results(), values);
        if (disrupted.results().stream().anyMatch(each -> each.inSyncSeconds() == null)) {
            // The broker that did not answer at the end is the one that the run took away.
            warnings.remove(Reason.KafkaUnreachable.name());
        }
        addWarnings(totals.warnings());
        if (counted && totals.lag() == null && window > 0) {
            addWarnings(
                    List.of(
                            Notice.of(
                                    Reason.WorkerLinkBlocked,
                                    "Worker 0 lost contact with another worker during the window, so lag is the mean group's, second by second. Check that UDP passes between the run's pods, and that none is paused")));
        }
        if (verifier.approximate()) {
            addWarnings(
                    List.of(
                            Notice.of(
                                    Reason.ApproximateDelivery,
                                    "The received records had too many gaps to track each one, so delivery is partly estimated from counts, in which a duplicate can hide a loss")));
        }
        Map<String, String> encoded = new TreeMap<>();
        histograms.forEach((name, histogram) -> encoded.put(name, Histograms.encode(histogram)));
        encoded.values().removeIf(String::isEmpty);
        return new Measurement(
                Costs.addTo(values, price),
                totals.endedBy(),
                totals.acks(),
                layout.compactedTopics(),
                verifier.removedUncounted()
                        ? groupCounts.stream()
                                .mapToLong(DeliveryVerifier.DeliveryCounts::lost)
                                .sum()
                        : totals.removed(),
                totals.truncated(),
                List.copyOf(warnings.values()),
                encoded,
                totals.failures(),
                phases.results(window, acknowledged, totals.lag() != null),
                groups,
                finalReports == 0 ? List.of() : verifier.partitions(brokers),
                List.copyOf(workers),
                samples,
                environment,
                eachBroker,
                disrupted);
    }

    /** A worker may have only producers or only consumers, so each part comes from the first worker that has it. */
    private static Environment combine(Environment first, Environment next) {
        Map<String, Double> metrics = new TreeMap<>(next.clientMetrics());
        metrics.putAll(first.clientMetrics());
        return new Environment(
                first.node(),
                first.versions(),
                first.producerSettings().isEmpty() ? next.producerSettings() : first.producerSettings(),
                first.consumerSettings().isEmpty() ? next.consumerSettings() : first.consumerSettings(),
                metrics,
                first.cluster());
    }
}
