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
 * Measures a generator's process from the kernel's statistics, so that every tool is measured in the same way. The
 * process is suspended except during its turns, so that several can be measured over the same minute.
 */
final class ProcessSampler implements AutoCloseable {
    private static final Duration TURN = Duration.ofMillis(500);
    private static final Duration SETTLE = Duration.ofMillis(30);

    /** Warm-up turns count only after this many records, because file reads at start-up look like records too. */
    private static final int STARTED_AFTER_RECORDS = 200_000;

    /** A process is warm once its JIT compiler has used less than this fraction of its last turns. */
    private static final double WARM_COMPILER_FRACTION = 0.05;

    private static final int RECENT_TURNS = 4;
    private static final int MAX_WARMUP_TURNS = 80;

    private final Process process;
    private final ToDoubleFunction<ProcessSampler> progress;
    private final double available;
    private final List<Turn> warmup = new ArrayList<>();
    private final List<Turn> measured = new ArrayList<>();
    private double records;

    record Reading(double recordsPerSecond, double recordsPerCpuSecond, double peakBytes) {}

    private record Turn(long nanos, double records, long workNanos, long compilerNanos) {}

    /** Starts and suspends the process. {@code progress} counts its records, which end at {@code available}. */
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

    boolean hasUnlimitedRecords() {
        return Double.isInfinite(available);
    }

    /** Returns true once the process is warm, or warm-up must end to leave a third of the records to measure. */
    boolean warm() {
        List<Turn> last = warmup.subList(Math.max(0, warmup.size() - RECENT_TURNS), warmup.size());
        return records > available * 0.55
                || warmup.size() >= MAX_WARMUP_TURNS
                || (warmup.size() > RECENT_TURNS
                        && sum(last, Turn::compilerNanos) < WARM_COMPILER_FRACTION * sum(last, Turn::nanos));
    }

    void warmUp() throws IOException {
        Turn turn = turn();
        if (records > STARTED_AFTER_RECORDS) {
            warmup.add(turn);
        }
    }

    /** Runs one measured turn, and discards it if the records ran out. */
    void measure() throws IOException {
        if (!outOfRecords()) {
            Turn turn = turn();
            if (!outOfRecords()) {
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

    private boolean outOfRecords() {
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

    /** Returns the record count once it stops rising, so that the broker is idle for the next generator's turn. */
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

    /** Returns the CPU time of the JIT compiler's threads, or of all the other threads. */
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
