package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.Step;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Merges a step's reports one at a time, so that memory does not grow with the workers and time grows in line
 * with them. Add each worker once, then take the {@link #measurement}.
 */
public final class StepMerger {
    private final StepPlan plan;
    private final int workerCount;
    private final Instant windowStart;
    private final Layout layout;
    private final FigureTotals totals;
    private final DeliveryBooks books;
    private final SeriesMerger series;
    private final PhaseTotals phases;
    private final List<StepResult.WorkerResult> workers = new ArrayList<>();
    private final Map<String, Notice> warnings = new LinkedHashMap<>();
    private @Nullable Environment environment;
    private int finals;

    /** The step must have started. */
    public StepMerger(Control control) {
        this.plan = control.step();
        this.workerCount = control.run().workers();
        this.windowStart =
                requireNonNull(control.signals().start()).plus(plan.timeline().warmup());
        this.layout = requireNonNull(control.signals().layout());
        this.totals = new FigureTotals(plan);
        this.books = new DeliveryBooks(plan, layout);
        this.series = new SeriesMerger(plan);
        this.phases = new PhaseTotals(plan);
    }

    public void add(FinalReport report) {
        books.add(report.books());
        series.add(report.series());
        phases.add(report.phases());
        add(report.worker(), report.figures(), report.environment().node(), report.generator());
        environment = environment == null ? report.environment() : combine(environment, report.environment());
        finals++;
    }

    /** For a worker that has no final report. The result is then partial. */
    public void addLive(int worker, Figures figures) {
        add(worker, figures, null, null);
    }

    /** Workers mostly warn of the same things, so the first warning of each kind stands for all. */
    public void addWarnings(List<Notice> more) {
        more.forEach(warning -> warnings.putIfAbsent(warning.reason(), warning));
    }

    private void add(int worker, Figures figures, @Nullable String node, @Nullable GeneratorHealth health) {
        totals.add(figures, health != null);
        long produced = figures.sent() == null ? 0 : figures.sent().due().records();
        long consumed = figures.received() == null
                ? 0
                : figures.received().groups().stream()
                        .mapToLong(group -> group.due().records())
                        .sum();
        workers.add(new StepResult.WorkerResult(
                worker,
                node,
                produced,
                consumed,
                figures.clockErrorNanos() == null ? null : Decimals.round(figures.clockErrorNanos() / 1e6, 3),
                health));
    }

    public Measurement measurement(Step.@Nullable Price price) {
        boolean partial = finals < workerCount || totals.stopped();
        long window = totals.windowNanos();
        boolean acknowledged = !totals.acks().equals("0");
        // A backlog of which nothing arrived has no window, and still has its loss.
        boolean begun = window > 0 || (plan.backlog() != null && !totals.stopped());
        boolean accounted =
                finals == workerCount && !plan.readOnly() && plan.consumers().groups() > 0 && begun;
        List<DeliveryBooks.Account> accounts = accounted ? books.settle(totals.acks()) : List.of();
        List<StepResult.GroupResult> groups = IntStream.range(
                        0, plan.consumers().groups())
                .mapToObj(group -> new StepResult.GroupResult(
                        plan.consumers().groupName(group),
                        totals.throughput(group),
                        accounted ? accounts.get(group).delivery() : null))
                .toList();
        List<StepResult.Sample> samples = series.samples(totals.lag() != null);
        Map<String, Histogram> histograms = totals.histograms();
        if (!acknowledged) {
            histograms.keySet().removeIf(name -> name.startsWith("ack"));
        }
        Produce produce = totals.produce();
        Consume consume = totals.consume(accounts.stream()
                .mapToLong(DeliveryBooks.Account::repeatedElsewhere)
                .sum());
        Results results = new Results(
                partial,
                window <= 0
                        ? null
                        : new Window(
                                windowStart,
                                windowStart.plusNanos(window).truncatedTo(ChronoUnit.MILLIS),
                                Decimals.round(window / 1e9, 3)),
                produce,
                consume,
                latency(histograms, "ackLatency"),
                latency(histograms, "ackLatencyFromSend"),
                latency(histograms, "endToEndLatency"),
                latency(histograms, "commitLatency"),
                totals.lag() != null || !accounted
                        ? totals.lag()
                        : series.lag(window, plan.backlog() != null && !partial && totals.cutBy() == null),
                totals.backpressure(),
                accounts.stream()
                        .reduce(DeliveryBooks.Account::plus)
                        .map(DeliveryBooks.Account::delivery)
                        .orElse(null),
                Costs.of(price, produce, consume),
                totals.clock(workerCount));
        addWarnings(totals.warnings());
        if (accounted && totals.lag() == null && window > 0) {
            addWarnings(
                    List.of(
                            Notice.of(
                                    Reason.WorkerLinkBlocked,
                                    "Worker 0 lost contact with another worker during the window, so lag is the mean group's, second by second. Check that UDP passes between the run's pods, and that none is paused")));
        }
        if (books.approximate()) {
            addWarnings(
                    List.of(
                            Notice.of(
                                    Reason.ApproximateDelivery,
                                    "Delivery had too many gaps to track each one, so part of it is worked out from counts, where a duplicate can hide a loss")));
        }
        Map<String, String> encoded = new TreeMap<>();
        histograms.forEach((name, histogram) -> encoded.put(name, Histograms.encode(histogram)));
        encoded.values().removeIf(String::isEmpty);
        return new Measurement(
                results,
                totals.cutBy(),
                totals.acks(),
                layout.compactedTopics(),
                books.removedUncounted()
                        ? accounts.stream()
                                .mapToLong(DeliveryBooks.Account::lost)
                                .sum()
                        : totals.removed(),
                totals.truncated(),
                List.copyOf(warnings.values()),
                encoded,
                totals.failures(),
                phases.results(window, acknowledged, totals.lag() != null),
                groups,
                finals == 0 ? List.of() : books.partitions(),
                List.copyOf(workers),
                samples,
                environment);
    }

    private static @Nullable Latency latency(Map<String, Histogram> histograms, String name) {
        Histogram histogram = histograms.get(name);
        return histogram == null ? null : Histograms.summarize(histogram);
    }

    /** Not every worker has both kinds of client, so each part comes from the first that does. */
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
