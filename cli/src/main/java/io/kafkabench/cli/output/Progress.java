package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Summary;
import io.kafkabench.worker.runtime.Waiter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a run's progress. On a terminal it redraws one line, and elsewhere it prints a line every few seconds. */
public final class Progress implements java.util.function.Consumer<BenchmarkStatus>, AutoCloseable {
    private static final Duration PLAIN_INTERVAL = Duration.ofSeconds(5);
    private static final Pattern DISRUPTION = Pattern.compile("\\w+ of broker \\d+ .*at \\S+s$");
    private static final String CLEAR_LINE = "\r\u001b[K";
    private static final String WITHOUT_WRAPPING = "\u001b[?7l%s\u001b[?7h";

    private final PrintWriter err;
    private final boolean redraws;
    private String lastStage = "";
    private String lastLine = "";
    private String lastDisruption = "";
    private long nextPlain;

    public Progress(PrintWriter err, boolean redraws) {
        this.err = err;
        this.redraws = redraws;
    }

    @Override
    public void accept(BenchmarkStatus status) {
        if (status.phase() == null || status.phase().isOutcome()) {
            return;
        }
        Summary summary = requireNonNullElse(status.summary(), Summary.of(""));
        String metrics = Stream.of(
                        part("produce", summary.produce()),
                        part("consume", summary.consume()),
                        part("ack p99", summary.ackP99()),
                        part("e2e p99", summary.endToEndP99()))
                .flatMap(Optional::stream)
                .collect(joining("  "));
        String progress = requireNonNullElse(summary.progress(), "");
        boolean stopping = Reason.Stopping.name().equals(status.reason());
        String line = Terminal.sanitize((progress.isEmpty() ? "" : "[" + progress + "] ")
                + (metrics.isEmpty() || stopping ? status.message() : metrics));
        // The metrics take the place of the message, so a disruption that it names gets a line of its own.
        Matcher disruption = DISRUPTION.matcher(String.valueOf(status.message()));
        if (disruption.find() && !disruption.group().equals(lastDisruption)) {
            lastDisruption = disruption.group();
            note("[" + progress + "] " + lastDisruption);
        }
        String stage = status.reason() + progress.replaceAll("[^:]*$", "");
        if (redraws) {
            err.print(CLEAR_LINE + WITHOUT_WRAPPING.formatted(line));
            err.flush();
        } else if (!stage.equals(lastStage) || (!line.equals(lastLine) && System.nanoTime() - nextPlain > 0)) {
            err.println(line);
            lastLine = line;
            nextPlain = Waiter.in(PLAIN_INTERVAL);
        }
        lastStage = stage;
    }

    /** Prints a line that is not overwritten by later progress. */
    public void note(String text) {
        err.println((redraws ? CLEAR_LINE : "") + Terminal.sanitize(text));
    }

    private static Optional<String> part(String label, @Nullable String value) {
        return Optional.ofNullable(value).map(text -> label + " " + text);
    }

    @Override
    public void close() {
        err.print(redraws ? CLEAR_LINE : "");
        err.flush();
    }
}
