package io.kafkabench.bench;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.Lag;
import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadReport;
import io.kafkabench.worker.control.ControlClient;
import io.kafkabench.worker.control.ControlStore;
import io.kafkabench.worker.monitoring.TimeSeriesBuilder;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.step.FinalReports;
import io.kafkabench.worker.step.WorkerStatus;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Takes the worker's real reporting code through every stage of each step, with the metrics of a steady load but no
 * Kafka. Each worker writes to every partition, and the first workers each read one.
 */
final class SimulatedWorker {
    static final int PARTITIONS = 100;
    static final int RATE = 1000;

    private static final SplittableRandom RANDOM = new SplittableRandom(1);
    private static final Histogram LATENCY = latencies(Histograms.fine(), 120 * RATE);
    private static final String FINE = Histograms.encode(LATENCY);
    private static final String COARSE = Histograms.encodeCoarse(LATENCY);
    private static final List<String> SECONDS = Stream.generate(
                    () -> Histograms.encode(latencies(Histograms.coarse(), RATE)))
            .limit(600)
            .toList();

    private final int index;
    private final WorkerStatus status;
    private final ControlClient client;
    private int step = -1;
    private int preparedStep = -1;
    private byte[] finalReport = new byte[0];

    SimulatedWorker(int index, ControlStore store, Control first) {
        this.index = index;
        this.status = new WorkerStatus(first.run(), index, new SharedClock(Clock.systemUTC()));
        this.client = new ControlClient(store, first, status::report);
        status.onChange(client::reportNow);
        client.start();
    }

    /** Returns log-normal latencies with a median of 8 ms. */
    private static Histogram latencies(Histogram histogram, int count) {
        IntStream.range(0, count)
                .forEach(unused -> histogram.recordValue((long) (8000 * Math.exp(0.6 * RANDOM.nextGaussian()))));
        return histogram;
    }

    /** Returns true once this worker has reached the stage, in the run's last step. */
    boolean reached(WorkerStage stage) {
        return client.control().lastStep()
                && step == client.control().stepIndex()
                && status.stage().reached(stage);
    }

    /** Returns true once the API server has its report of that too. */
    boolean reported(WorkerStage stage) {
        return reached(stage) && client.allSent();
    }

    int finalReportBytes() {
        return finalReport.length;
    }

    void advance() {
        Control control = client.control();
        Signals signals = control.signals();
        if (control.stepIndex() > step) {
            step = control.stepIndex();
            status.begin(step, 1);
        }
        long window = control.step().timeline().window().toSeconds();
        switch (status.stage()) {
            case Connecting -> {
                if (signals.layout() != null) {
                    status.advanceWorkload(0, WorkerStage.Ready, List.of());
                } else if (index == 0
                        && signals.mayCreateTopics()
                        && status.report().layout() == null) {
                    List<Long> zeros = Collections.nCopies(PARTITIONS, 0L);
                    status.setLayout(new StepLayout(
                            "10.0.0.1:9797",
                            List.of(new TopicLayout(
                                    List.of(new TopicLayout.Topic("t", false, null, zeros, zeros)),
                                    "all",
                                    1024,
                                    null,
                                    null,
                                    Map.of()))));
                }
            }
            case Ready -> {
                long elapsed = signals.start() == null
                        ? 0
                        : Math.min(
                                window,
                                Duration.between(signals.start(), Instant.now()).toSeconds());
                if (elapsed > 0) {
                    status.setLiveMetrics(0, metrics(control, elapsed, COARSE));
                }
                if (elapsed == window) {
                    status.advanceWorkload(0, WorkerStage.Produced, ends(control, window));
                }
                // Real workers each pack their report on a CPU of their own. Here it is done in turn, ahead of time.
                if (preparedStep < step && elapsed > index % (window / 2 + 1)) {
                    preparedStep = step;
                    finalReport = finalReport(control, window);
                }
            }
            case Produced -> {
                if (signals.slowestStage().reached(WorkerStage.Produced)) {
                    client.attach(finalReport);
                    status.advanceTo(control.lastStep() ? WorkerStage.Finished : WorkerStage.Drained);
                }
            }
            case Drained, Finished -> {
                if (signals.slowestStage().reached(WorkerStage.Drained) || control.stop()) {
                    status.advanceTo(WorkerStage.Done);
                }
            }
            default -> {}
        }
    }

    private static List<Long> ends(Control control, long seconds) {
        return Collections.nCopies(
                PARTITIONS, seconds * RATE / PARTITIONS * control.run().workers());
    }

    private static WorkerMetrics.Count count(long records) {
        return new WorkerMetrics.Count(records, records * 1024);
    }

    private WorkerMetrics.Count received(Control control, long seconds) {
        return count(index < PARTITIONS ? ends(control, seconds).get(0) : 0);
    }

    private WorkerMetrics metrics(Control control, long seconds, String latency) {
        long nanos = seconds * 1_000_000_000;
        WorkerMetrics.Count sent = count(seconds * RATE);
        WorkerMetrics.Count read = received(control, seconds);
        return new WorkerMetrics(
                nanos,
                null,
                new WorkerMetrics.Sent(sent, sent, 0, Map.of(), nanos, WorkerMetrics.Stop.Time, "all", 0, 1.0),
                new WorkerMetrics.Received(
                        List.of(new WorkerMetrics.GroupMetrics(0, read, read, nanos)), 0, true, 0, 0, 0, 0),
                index == 0 ? new Lag(0, 0, null, null) : null,
                null,
                0L,
                Map.of(),
                Map.of("ackLatency", latency, "ackLatencyFromSend", latency, "endToEndLatency", latency));
    }

    private byte[] finalReport(Control control, long seconds) {
        int workers = control.run().workers();
        int each = (int) (seconds * RATE / PARTITIONS);
        SequenceIndex acknowledged = new SequenceIndex(PARTITIONS, workers, 0);
        SequenceIndex received = new SequenceIndex(PARTITIONS, workers, 0);
        IntStream.range(0, PARTITIONS).forEach(partition -> acknowledged.add(partition, index, 0, each));
        IntStream.range(0, index < PARTITIONS ? workers : 0)
                .forEach(producer -> received.add(index, producer, 0, each));
        TimeSeriesBuilder series = new TimeSeriesBuilder(false);
        for (int second = 0; second < seconds; second++) {
            series.add(
                    second,
                    new TimeSeries.Point(
                            count(RATE),
                            received(control, 1),
                            0,
                            0,
                            0,
                            100,
                            0,
                            1 << 27,
                            SECONDS.get(2 * second % SECONDS.size()),
                            SECONDS.get((2 * second + 1) % SECONDS.size())));
        }
        long end = ends(control, seconds).get(0);
        DeliveryReport delivery = new DeliveryReport(
                acknowledged.encode(),
                ends(control, seconds),
                List.of(new DeliveryReport.GroupDelivery(
                        0,
                        received.encode(),
                        0,
                        index < PARTITIONS
                                ? List.of(new DeliveryReport.Position(index, end, true, true, end))
                                : List.of(),
                        null)),
                null);
        return FinalReports.pack(
                new FinalReport(
                        Protocol.VERSION,
                        control.run().runId(),
                        index,
                        step,
                        List.of(new WorkloadReport(
                                metrics(control, seconds, FINE),
                                delivery,
                                series.build(),
                                List.of(),
                                new GeneratorHealth(0.1, 2, 0.0, 0.1, 0.0, 0, 1, 1 << 27, 0, 0, 0, null, null, null),
                                new Environment("simulated", Map.of(), Map.of(), Map.of(), Map.of(), null),
                                new BrokerReport(List.of(), List.of(), List.of(), List.of()),
                                DisruptionEffects.NONE,
                                List.of())),
                        List.of()),
                workers);
    }
}
