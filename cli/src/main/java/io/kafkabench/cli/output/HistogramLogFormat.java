package io.kafkabench.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.jspecify.annotations.Nullable;

/**
 * Renders the raw histograms as an HdrHistogram log in microseconds. Each latency of each step is one interval, with a
 * tag such as {@code step1.ackLatency}, or {@code step1.orders.ackLatency} for a workload.
 */
public final class HistogramLogFormat {
    private HistogramLogFormat() {}

    public static String render(RunResult run) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(text, true, UTF_8));
        log.outputLogFormatVersion();
        log.outputComment("Values are microseconds, and Interval_Max is milliseconds");
        log.outputLegend();
        for (StepResult step : run.steps()) {
            String prefix = "step" + (step.plan().index() + 1) + ".";
            write(log, prefix, step.results().window(), step.histograms());
            Stream.ofNullable(step.workloads())
                    .flatMap(List::stream)
                    .forEach(each -> write(
                            log,
                            prefix + each.name().replaceAll("[^\\w-]", "") + ".",
                            each.results().window(),
                            each.histograms()));
        }
        return text.toString(UTF_8);
    }

    private static void write(
            HistogramLogWriter log, String prefix, @Nullable Window window, Map<String, String> histograms) {
        histograms.forEach((name, encoded) -> {
            Histogram histogram = Histograms.add(Histograms.fine(), encoded);
            histogram.setTag(prefix + name.replaceAll("\\W", ""));
            if (window != null) {
                log.outputIntervalHistogram(
                        window.startTime().toEpochMilli() / 1000.0,
                        window.endTime().toEpochMilli() / 1000.0,
                        histogram,
                        1000.0);
            }
        });
    }
}
