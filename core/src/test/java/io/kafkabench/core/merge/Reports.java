package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Books;
import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Ledger;
import io.kafkabench.api.exchange.Series;
import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.Connection;
import io.kafkabench.api.plan.RunPlan;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Lag;
import io.kafkabench.core.plan.Step;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.HdrHistogram.Histogram;

/** Builds one worker's final report for a step on one partition. */
public final class Reports {
    public static final GeneratorHealth HEALTHY = new GeneratorHealth(0.2, 2, 0.0, 0.1, 0.0, 0, 1, 0, 0, 0, 0);

    private final StepPlan plan;
    private final Histogram latency = Histograms.fine();
    private final Ledger acknowledged;
    private final Ledger received;
    public GeneratorHealth health = HEALTHY;
    public Map<String, Figures.Failure> failures = Map.of();
    public Figures.Stop stop = Figures.Stop.Time;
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
    public String runId = "run";
    private long position;
    private boolean atEnd;

    public Reports(Step step) {
        plan = step.plan();
        acknowledged = new Ledger(1, 1, 100);
        received = new Ledger(1, 1, 100);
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
                new Connection("a:1", null, null, null, Map.of()));
        Layout layout = new Layout(
                null,
                List.of(new Layout.Topic(
                        "t",
                        step.plan().topics().config().containsKey("cleanup.policy"),
                        null,
                        List.of(0L),
                        List.of(0L))),
                null,
                null);
        StepMerger merger = new StepMerger(Control.first(NullNode.getInstance(), run, step.plan(), true)
                .with(new Signals(true, WorkerStage.Finished, layout, Instant.EPOCH, List.of(), false), false));
        for (int i = 0; i < workers.length; i++) {
            merger.add(Documents.unpack(Documents.pack(workers[i].build(i)), FinalReport.class));
        }
        return merger.measurement(step.price());
    }

    public FinalReport build(int worker) {

        Figures.Count sent = count(acknowledged);
        Figures.Count read = count(received);
        String samples = Histograms.encode(latency);
        long end = requireNonNullElse(doneAfter, plan.timeline().window()).toNanos();
        Figures figures = new Figures(
                end,
                stoppedAfter == null ? null : stoppedAfter.toNanos(),
                plan.readOnly()
                        ? null
                        : new Figures.Sent(
                                sent,
                                sent,
                                unsent,
                                failures,
                                requireNonNullElse(sentFor, plan.timeline().window())
                                        .toNanos(),
                                stop,
                                acks,
                                stallNanos,
                                null,
                                null,
                                samples,
                                samples,
                                ""),
                new Figures.Received(
                        List.of(new Figures.GroupFigures(0, read, read, end)),
                        0,
                        caughtUp,
                        negativeSamples,
                        0,
                        removed,
                        truncated,
                        samples),
                lag,
                null,
                clockErrorNanos);
        Books books = new Books(
                plan.readOnly() ? "" : acknowledged.encode(),
                List.of(acknowledged.stream(0, 0).end()),
                List.of(new Books.GroupBooks(
                        0,
                        plan.readOnly() ? "" : received.encode(),
                        0,
                        List.of(new Books.Position(0, position, atEnd, settled, read.records())))),
                false);
        return new FinalReport(
                1,
                runId,
                worker,
                plan.index(),
                figures,
                books,
                new Series(1, List.of()),
                List.of(),
                health,
                new Environment(null, Map.of(), Map.of(), Map.of(), Map.of(), null));
    }

    private Figures.Count count(Ledger ledger) {
        return new Figures.Count(
                ledger.stream(0, 0).size(),
                ledger.stream(0, 0).size() * plan.records().size());
    }
}
