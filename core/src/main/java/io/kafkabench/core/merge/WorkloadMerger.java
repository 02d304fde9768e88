package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges what the workers report about one workload. */
final class WorkloadMerger {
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
    private final ResultsDraft draft = new ResultsDraft();
    private final Map<Reason, Finding> warnings = new LinkedHashMap<>();
    private @Nullable Environment environment;
    private int finalReports;
    private final List<OwnDelays> ownDelays;

    WorkloadMerger(Control control, Workload workload) {
        this.workload = workload;
        this.control = control;
        this.workerCount = control.run().workers();
        this.windowStart = requireNonNull(control.signals().start()).plus(workload.opensAfter());
        this.layout = requireNonNull(control.signals().layout()).of(workload);
        this.totals = new MetricsMerger(workload);
        this.verifier = new DeliveryVerifier(workload, layout);
        this.series = new TimeSeriesMerger(List.of(workload), workload.opensAfter());
        this.phases = new PhaseMerger(workload.timeline(), List.of(workload));
        this.ownDelays = Stream.generate(OwnDelays::none)
                .limit(workload.timeline().spans().size())
                .toList();
        this.brokers = new BrokerMerger(layout.partitions());
        this.disruptions = new DisruptionMerger(control.step(), workload, windowStart, series);
    }

    /** {@code written} is the report of the workload that wrote the records. */
    void add(FinalReport whole, DeliveryReport written) {
        WorkloadReport report = whole.workloads().get(workload.index());
        verifier.add(written, report.delivery().groups());
        brokers.addScraped(whole.scraped());
        series.add(report.series());
        phases.add(report.phases());
        for (int phase = 0; phase < Math.min(report.delays().size(), ownDelays.size()); phase++) {
            ownDelays.get(phase).add(report.delays().get(phase));
        }
        brokers.add(report.brokers());
        disruptions.add(report.disruptionEffects());
        add(whole.worker(), report.metrics(), report.environment().node(), report.generator());
        environment = environment == null ? report.environment() : combine(environment, report.environment());
        finalReports++;
    }

    void addLive(int worker, WorkerMetrics metrics) {
        add(worker, metrics, null, null);
    }

    void setDisruptions(List<DisruptionAttempt> attempts) {
        disruptions.setAttempts(attempts);
    }

    /** Keeps only the first warning for each reason, because workers mostly warn about the same things. */
    void warn(Finding warning) {
        warnings.putIfAbsent(warning.reason(), warning);
    }

    private void add(int worker, WorkerMetrics metrics, @Nullable String node, @Nullable GeneratorHealth health) {
        totals.add(metrics, health != null);
        draft.addHistograms(metrics.histograms());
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

    Measurement measurement() {
        boolean partial = finalReports < workerCount || totals.stopped();
        long window = totals.windowNanos();
        boolean acknowledged = !totals.acks().equals("0");
        // If no record of a backlog arrived, the window is empty, but the loss must still be counted.
        boolean begun = window > 0
                || ((workload.backlog() != null || workload.end() instanceof WindowEnd.Replay) && !totals.stopped());
        boolean counted = finalReports == workerCount
                && workload.tracksRecords()
                && workload.consumers().groups() > 0
                && begun;
        String acks =
                workload.end() instanceof WindowEnd.Replay ? requireNonNullElse(layout.acks(), "") : totals.acks();
        List<DeliveryCounts> groupCounts = !counted
                ? List.of()
                : verifier.verify(new DeliveryVerifier.Facts(
                        acks,
                        totals.failures().values().stream()
                                .mapToLong(FailedSends::records)
                                .sum(),
                        totals.removed(),
                        window));
        List<StepResult.GroupResult> groups = IntStream.range(
                        0, workload.consumers().groups())
                .mapToObj(group -> new StepResult.GroupResult(
                        workload.consumers().groupName(group),
                        totals.throughput(group),
                        counted ? groupCounts.get(group).delivery() : null))
                .toList();
        List<StepResult.Sample> samples = series.samples(totals.lag() != null);

        Delivery delivery = groupCounts.stream()
                .reduce(DeliveryCounts::plus)
                .map(DeliveryCounts::delivery)
                .orElse(null);
        draft.setWindow(windowStart, window);
        MetricValues values = draft.values
                .putSection(
                        "lag",
                        totals.lag() != null || !counted || !workload.hasProducers()
                                ? totals.lag()
                                : series.lag(
                                        window, workload.backlog() != null && !partial && totals.endedBy() == null))
                .putSection("delivery", delivery)
                .putSection("clock", totals.clock(workerCount));

        totals.addTo(
                values,
                new ProducerSchedule(workload.timeline(), samples, heldSeconds(), draft.lowestMs("ackLatency") / 1000),
                groupCounts.stream()
                        .mapToLong(DeliveryCounts::repeatedElsewhere)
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
        if (disrupted.results().stream().anyMatch(each -> each.broker() != null && each.inSyncSeconds() == null)) {
            // The broker that did not answer at the end is the one that the run took away.
            warnings.remove(Reason.KafkaUnreachable);
        }
        totals.warnings().forEach(this::warn);
        if (counted && totals.lag() == null && window > 0) {
            warn(new Finding(
                    Reason.WorkerLinkBlocked,
                    "Worker 0 lost contact with another worker during the window, so lag is the mean group's, second by second",
                    "Check that UDP passes between the run's pods, and that none is paused"));
        }
        verifier.warning().ifPresent(this::warn);
        // In a search, a pipeline may still be busy with the records of the step before.
        boolean pipelineIdle = control.finished().isEmpty() || !control.trial().belongsToSearch();
        if (workload.isPipeline()
                && counted
                && pipelineIdle
                && samples.stream().anyMatch(point -> point.producedPerSecond() > 0)
                && samples.stream().allMatch(point -> point.consumedPerSecond() == 0)) {
            warn(nothingArrived());
        }
        return new Measurement(
                draft.results(partial),
                totals.endedBy(),
                acks,
                layout.compactedTopics(),
                totals.removed(),
                totals.truncated(),
                delivery == null || delivery.lost() == null ? 0 : verifier.possiblyLost(),
                List.copyOf(warnings.values()),
                draft.histograms(),
                totals.failures(),
                phases.results(window, acknowledged, totals.lag() != null),
                groups,
                finalReports == 0
                        ? List.of()
                        : PartitionTable.of(
                                layout, verifier.acknowledgedByPartition(), verifier.consumedByPartition(), brokers),
                List.copyOf(workers),
                samples,
                environment,
                eachBroker,
                disrupted,
                ownDelays);
    }

    /** Only a final report has the producers' effective settings. */
    private double heldSeconds() {
        ClientConfig producer = environment == null
                ? ClientConfig.of(
                        workload.producers().config(), control.target().connection())
                : ClientConfig.effective(environment.producerSettings());
        return Durations.seconds(producer.heldInProducer(workload));
    }

    private Finding nothingArrived() {
        String topics = String.join(", ", workload.source().orElseThrow().topics());
        return verifier.sourceRecords() == 0
                ? new Finding(
                        Reason.TopicEmpty,
                        "No record arrived in " + topics,
                        "Check that the application or mirror is running, and that it reads "
                                + String.join(", ", workload.topics().names()))
                : new Finding(
                        Reason.TrackingIdMissing,
                        "Records arrived in " + topics + ", but none had this run's tracking ID",
                        "The application must pass on the header named kafkabench, or the start of the value");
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
