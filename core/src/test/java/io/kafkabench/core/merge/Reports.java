package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.Lag;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Builds one worker's final report for a step on one partition. */
public final class Reports {
    public static final GeneratorHealth HEALTHY =
            new GeneratorHealth(0.2, 2, 0.0, 0.1, 0.0, 0, 1, 0, 0, 0, 0, null, null, null);

    private final Workload workload;
    private final Histogram latency = Histograms.fine();
    private final SequenceIndex acknowledged;
    private final SequenceIndex received;
    public final Histogram sendDelay = Histograms.fine();
    public final Histogram pauses = Histograms.coarse();
    public GeneratorHealth health = HEALTHY;
    public Map<String, FailedSends> failures = Map.of();
    public WorkerMetrics.Stop stop = WorkerMetrics.Stop.Time;
    public String acks = "all";
    public long clockErrorNanos;
    public long unsent;
    public long removed;
    public long truncated;
    public long negativeSamples;
    public long stallNanos;
    public boolean caughtUp = true;
    public boolean settled;
    public Lag lag;
    public Duration stoppedAfter;
    public Duration doneAfter;
    public Duration sentFor;
    public BrokerReport brokers = new BrokerReport(List.of(), List.of(), List.of(), List.of());
    public List<BrokerResult> scraped = List.of();
    public DeliveryReport delivery;
    public List<WorkloadReport.PhaseMetrics> phases = List.of();
    public List<DisruptionAttempt> disruptions = List.of();
    public DisruptionEffects effects = DisruptionEffects.NONE;
    public TimeSeries series = new TimeSeries(1, List.of());

    private final int index;
    private long position;
    private boolean atEnd;

    public Reports(Step step) {
        this(step.plan(), Specs.first(step));
    }

    public Reports(StepPlan plan, Workload workload) {
        this.workload = workload;
        index = plan.index();
        acknowledged = new SequenceIndex(1, 1, 100);
        received = new SequenceIndex(1, 1, 100);
    }

    public Reports latency(Duration each, long count) {
        latency.recordValueWithCount(each.toNanos() / 1000, count);
        return this;
    }

    public Reports acknowledged(long from, int to) {
        acknowledged.add(0, 0, from, to - (int) from);
        return this;
    }

    public Reports received(long from, int to) {
        received.add(0, 0, from, to - (int) from);
        return readTo(Math.max(position, to), false);
    }

    public Reports readTo(long offset, boolean end) {
        position = offset;
        atEnd = end;
        return this;
    }

    public static Measurement merge(Step step, Reports... workers) {
        return mergeStep(step, workers).totals();
    }

    public static StepMeasurement mergeStep(Step step, Reports... workers) {
        RunPlan run = Specs.planner("workers: {count: " + workers.length + "}").plan(0);
        TopicLayout layout = TopicLayout.of(List.of(new TopicLayout.Topic(
                "t",
                Specs.first(step).topics().config().containsKey("cleanup.policy"),
                null,
                List.of(0L),
                List.of(0L))));
        StepMerger merger = new StepMerger(Control.first(NullNode.getInstance(), run, step.trial(), step.plan(), true)
                .with(
                        SignalsBuilder.builder(Signals.NONE)
                                .slowestStage(WorkerStage.Finished)
                                .layout(new StepLayout("", List.of(layout)))
                                .start(Instant.EPOCH)
                                .build(),
                        false));
        merger.setDisruptions(workers[0].disruptions);
        for (int i = 0; i < workers.length; i++) {
            merger.add(Protocol.read(
                    Documents.write(new FinalReport(
                            Protocol.VERSION,
                            "run",
                            i,
                            workers[i].index,
                            List.of(workers[i].build()),
                            workers[i].scraped)),
                    FinalReport.class));
        }
        return merger.measurement().priced(step.price());
    }

    public WorkloadReport build() {

        WorkerMetrics.Count sent = count(acknowledged);
        WorkerMetrics.Count read = count(received);
        String samples = Histograms.encode(latency);
        long end = requireNonNullElse(doneAfter, workload.timeline().window()).toNanos();
        WorkerMetrics metrics = new WorkerMetrics(
                end,
                stoppedAfter == null ? null : stoppedAfter.toNanos(),
                !workload.hasProducers()
                        ? null
                        : new WorkerMetrics.Sent(
                                sent,
                                sent,
                                unsent,
                                failures,
                                requireNonNullElse(sentFor, workload.timeline().window())
                                        .toNanos(),
                                stop,
                                acks,
                                stallNanos,
                                null),
                new WorkerMetrics.Received(
                        List.of(new WorkerMetrics.GroupMetrics(0, read, read, end)),
                        0,
                        caughtUp,
                        negativeSamples,
                        0,
                        removed,
                        truncated),
                lag,
                null,
                clockErrorNanos,
                Map.of(),
                !workload.hasProducers() || acks.equals("0")
                        ? Map.of("endToEndLatency", samples)
                        : Map.of(
                                "ackLatency",
                                samples,
                                "ackLatencyFromSend",
                                samples,
                                "endToEndLatency",
                                samples,
                                "sendDelay",
                                Histograms.encode(sendDelay)));
        DeliveryReport byPartition = new DeliveryReport(
                !workload.hasProducers() ? "" : acknowledged.encode(),
                List.of(acknowledged.stream(0, 0).end()),
                List.of(new DeliveryReport.GroupDelivery(
                        0,
                        !workload.hasProducers() ? "" : received.encode(),
                        0,
                        List.of(new DeliveryReport.Position(0, position, atEnd, settled, read.records())),
                        null)),
                null);
        return new WorkloadReport(
                metrics,
                requireNonNullElse(delivery, byPartition),
                series,
                phases,
                health,
                new Environment(null, Map.of(), Map.of(), Map.of(), Map.of(), null),
                brokers,
                effects,
                List.of(new WorkloadReport.Delays(Histograms.encode(sendDelay), Histograms.encode(pauses))));
    }

    private WorkerMetrics.Count count(SequenceIndex sequences) {
        return new WorkerMetrics.Count(
                sequences.stream(0, 0).size(),
                sequences.stream(0, 0).size() * workload.records().size());
    }
}
