package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.kafkabench.worker.runtime.Waiter;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Measures a generator from outside, the same way for each: by what the kernel says of its process. The process runs
 * only during its turns, so that several can be measured over the same minute.
 */
final class ProcessSampler implements AutoCloseable {
    private static final Duration TURN = Duration.ofMillis(500);
    private static final Duration SETTLE = Duration.ofMillis(30);

    /** Start-up reads files, which must not be taken for the first records. */
    private static final int UNDER_WAY = 200_000;

    /** It is warm once its compiler has taken less than this share of its last turns. */
    private static final double COMPILING = 0.05;

    private static final int CALM_TURNS = 4;
    private static final int MOST_WARMUP_TURNS = 80;

    private final Process process;
    private final ToDoubleFunction<ProcessSampler> progress;
    private final double available;
    private final List<Turn> warmup = new ArrayList<>();
    private final List<Turn> measured = new ArrayList<>();
    private double records;

    record Reading(double recordsPerSecond, double recordsPerCpuSecond, double peakBytes) {}

    private record Turn(long nanos, double records, long workNanos, long compilerNanos) {}

    /** {@code progress} is a count of records that rises while this generator runs, until it has had the {@code available} ones. */
    ProcessSampler(List<String> command, ToDoubleFunction<ProcessSampler> progress, double available)
            throws IOException {
        this.process = new ProcessBuilder(Tool.onItsOwnCore(command))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        this.progress = progress;
        this.available = available;
        signal("STOP");
    }

    boolean endless() {
        return Double.isInfinite(available);
    }

    /** Or as warm as it can get with a third of the records left for the measurement. */
    boolean warm() {
        List<Turn> last = warmup.subList(Math.max(0, warmup.size() - CALM_TURNS), warmup.size());
        return records > available * 0.55
                || warmup.size() >= MOST_WARMUP_TURNS
                || (warmup.size() > CALM_TURNS && sum(last, Turn::compilerNanos) < COMPILING * sum(last, Turn::nanos));
    }

    void warmUp() throws IOException {
        Turn turn = turn();
        if (records > UNDER_WAY) {
            warmup.add(turn);
        }
    }

    /** A turn in which the records ran out does not count. */
    void measure() throws IOException {
        if (!spent()) {
            Turn turn = turn();
            if (!spent()) {
                measured.add(turn);
            }
        }
    }

    Reading reading() {
        double done = sum(measured, Turn::records);
        return new Reading(
                done * 1e9 / sum(measured, Turn::nanos),
                done * 1e9 / sum(measured, Turn::workNanos),
                1024.0 * field("status", "VmHWM"));
    }

    long bytesRead() {
        return field("io", "rchar");
    }

    private boolean spent() {
        return records > available * 0.97;
    }

    private Turn turn() throws IOException {
        double before = progress.applyAsDouble(this);
        long work = cpuNanos(false);
        long compiler = cpuNanos(true);
        signal("CONT");
        long began = System.nanoTime();
        Waiter.UNSTOPPABLE.pause(TURN);
        signal("STOP");
        long nanos = System.nanoTime() - began;
        double done = settledProgress() - before;
        records += done;
        return new Turn(nanos, done, cpuNanos(false) - work, cpuNanos(true) - compiler);
    }

    /** The broker still has requests to work off, and must be idle for the next generator's turn. */
    private double settledProgress() {
        double before;
        double after = progress.applyAsDouble(this);
        do {
            Waiter.UNSTOPPABLE.pause(SETTLE);
            before = after;
            after = progress.applyAsDouble(this);
        } while (after != before);
        return after;
    }

    private void signal(String name) throws IOException {
        new ProcessBuilder("/bin/sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .onExit()
                .join();
        if (!process.isAlive()) {
            throw new IllegalStateException("The generator exited with code " + process.exitValue());
        }
    }

    /** Of the JIT compiler's threads, or of all the others. */
    private long cpuNanos(boolean compiler) throws IOException {
        long nanos = 0;
        for (File thread : requireNonNull(proc("task").toFile().listFiles())) {
            if (Files.readString(thread.toPath().resolve("comm")).contains("CompilerThre") == compiler) {
                nanos += Long.parseLong(
                        Files.readString(thread.toPath().resolve("schedstat")).split(" ", -1)[0]);
            }
        }
        return nanos;
    }

    private static double sum(List<Turn> turns, ToDoubleFunction<Turn> metric) {
        return turns.stream().mapToDouble(metric).sum();
    }

    private long field(String file, String name) {
        try {
            return Long.parseLong(Files.readAllLines(proc(file)).stream()
                    .filter(line -> line.startsWith(name))
                    .findFirst()
                    .orElseThrow()
                    .replaceAll("\\D", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path proc(String file) {
        return Path.of("/proc", Long.toString(process.pid()), file);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
