package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Lag;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.BrokerReport;
import io.kafkabench.protocol.Connection;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.DeliveryReport;
import io.kafkabench.protocol.DisruptionAttempt;
import io.kafkabench.protocol.DisruptionEffects;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.RunPlan;
import io.kafkabench.protocol.SequenceIndex;
import io.kafkabench.protocol.Signals;
import io.kafkabench.protocol.TimeSeries;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.protocol.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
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
    public Map<String, Figures.Failure> failures = Map.of();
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
    public BrokerReport brokers;
    public DeliveryReport delivery;
    public List<FinalReport.PhaseMetrics> phases = List.of();
    public List<DisruptionAttempt> disruptions = List.of();
    public DisruptionEffects effects;
    public TimeSeries series = new TimeSeries(1, List.of());
    public String runId = "run";
    private final int index;
    private long position;
    private boolean atEnd;

    public Reports(Step step) {
        workload = step.workload();
        index = step.plan().index();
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
        RunPlan run = new RunPlan(
                "run",
                0,
                workers.length,
                Duration.ZERO,
                0,
                null,
                new TreeSet<>(),
                new Connection("a:1", null, null, null, Map.of(), null),
                null,
                null,
                null,
                null,
                null,
                null);
        TopicLayout layout = new TopicLayout(
                null,
                List.of(new TopicLayout.Topic(
                        "t",
                        step.workload().topics().config().containsKey("cleanup.policy"),
                        null,
                        List.of(0L),
                        List.of(0L))),
                null,
                null,
                null,
                null,
                null);
        StepMerger merger = new StepMerger(Control.first(
                        NullNode.getInstance(), run, step.plan().stored(), true)
                .with(
                        new Signals(true, WorkerStage.Finished, layout, Instant.EPOCH, List.of(), false, null, null),
                        false));
        merger.setDisruptions(workers[0].disruptions);
        for (int i = 0; i < workers.length; i++) {
            merger.add(Documents.unpack(Documents.pack(workers[i].build(i)), FinalReport.class));
        }
        return merger.measurement(step.price());
    }

    public FinalReport build(int worker) {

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
                                null,
                                null,
                                samples,
                                samples,
                                "",
                                Histograms.encode(sendDelay)),
                new WorkerMetrics.Received(
                        List.of(new WorkerMetrics.GroupMetrics(0, read, read, end)),
                        0,
                        caughtUp,
                        negativeSamples,
                        0,
                        removed,
                        truncated,
                        samples),
                lag,
                null,
                clockErrorNanos,
                null);
        DeliveryReport byPartition = new DeliveryReport(
                !workload.hasProducers() ? "" : acknowledged.encode(),
                List.of(acknowledged.stream(0, 0).end()),
                List.of(new DeliveryReport.GroupDelivery(
                        0,
                        !workload.hasProducers() ? "" : received.encode(),
                        0,
                        List.of(new DeliveryReport.Position(0, position, atEnd, settled, read.records())),
                        null)),
                false,
                null);
        return new FinalReport(
                1,
                runId,
                worker,
                index,
                metrics,
                requireNonNullElse(delivery, byPartition),
                series,
                phases,
                health,
                new Environment(null, Map.of(), Map.of(), Map.of(), Map.of(), null),
                brokers,
                effects,
                null,
                List.of(new FinalReport.Delays(Histograms.encode(sendDelay), Histograms.encode(pauses))));
    }

    private WorkerMetrics.Count count(SequenceIndex sequences) {
        return new WorkerMetrics.Count(
                sequences.stream(0, 0).size(),
                sequences.stream(0, 0).size() * workload.records().size());
    }
}
