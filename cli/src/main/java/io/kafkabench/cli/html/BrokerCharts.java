package io.kafkabench.cli.html;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.report.BrokerMetricNames;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the charts of the brokers' metrics, on the same time axis as the step's latency. */
final class BrokerCharts {
    /** More lines than this cannot be told apart, so only the worst brokers are drawn. */
    private static final int MAX_LINES = 4;

    private record Panel(String metric, String title, String unit, double scale) {}

    private static final List<Panel> PANELS = List.of(
            new Panel("cpuCores", "Broker CPU", "Cores", 1),
            new Panel("requestHandlerIdle", "Request handlers idle", "Percent", 100),
            new Panel("networkThreadIdle", "Network threads idle", "Percent", 100),
            new Panel("bytesInPerSecond", "Broker bytes in", "MB per second", 1e-6),
            new Panel("produceRemoteMs", "Waiting for followers", "Milliseconds", 1),
            new Panel("diskBusy", "Disk busy", "Percent", 100),
            new Panel("networkBytesPerSecond", "Node network", "MB per second", 1e-6));

    private BrokerCharts() {}

    /** {@code axis} is a chart of the step over time, whose points and marks these charts share. */
    static List<Chart> of(StepResult step, Chart axis) {
        return Charts.nonEmpty(PANELS.stream()
                .map(panel -> {
                    double sign = BrokerMetricNames.LOW_IS_WORSE.contains(panel.metric()) ? 1 : -1;
                    List<Chart.Line> lines = Stream.ofNullable(step.brokers())
                            .flatMap(List::stream)
                            .sorted(Comparator.comparing(
                                    broker -> sign * broker.metrics().getOrDefault(panel.metric(), sign)))
                            .limit(MAX_LINES)
                            .sorted(Comparator.comparing(BrokerResult::id))
                            .map(broker ->
                                    Chart.Line.of("broker " + broker.id(), axis.x(), at -> valueAt(broker, panel, at)))
                            .toList();
                    return new Chart(
                            panel.title(),
                            Chart.Kind.Time,
                            axis.xLabel(),
                            panel.unit(),
                            false,
                            axis.x(),
                            List.of(),
                            lines,
                            axis.marks(),
                            List.of());
                })
                .toArray(Chart[]::new));
    }

    private static @Nullable Double valueAt(BrokerResult broker, Panel panel, double at) {
        return broker.series().stream()
                .filter(sample -> sample.startSeconds() <= at && at < sample.startSeconds() + sample.seconds())
                .flatMap(sample -> Stream.ofNullable(sample.metrics().get(panel.metric())))
                .findFirst()
                .map(value -> Decimals.round(value * panel.scale(), 3))
                .orElse(null);
    }

    static Chart load(StepResult step) {
        List<BrokerResult> brokers = step.brokers() == null || step.brokers().size() < 2 ? List.of() : step.brokers();
        return Chart.bars(
                "Broker balance",
                "Broker",
                "Acknowledged bytes per second",
                brokers.stream().map(broker -> Integer.toString(broker.id())).toList(),
                List.of(Chart.Line.of(
                        "acknowledged", brokers, broker -> broker.metrics().get(BrokerMetricNames.ACKED_BYTES))));
    }
}
