package io.kafkabench.bench;

import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Measures a generator from outside, with all its processes and threads, so that every tool is measured in the same way. */
final class ProcessSampler implements AutoCloseable {
    private static final Duration TURN = Duration.ofMillis(500);
    private static final Duration SETTLE = Duration.ofMillis(30);

    /** Warm-up turns count only after this many records, because file reads at start-up look like records too. */
    private static final int STARTED_AFTER_RECORDS = 1_000_000;

    /** A process is warm once its JIT compiler has used less than this fraction of the CPU time of its last turns. */
    private static final double WARM_COMPILER_FRACTION = 0.04;

    private static final int RECENT_TURNS = 8;
    private static final int MAX_WARMUP_TURNS = 60;

    private final Path log = Files.createTempFile(Path.of("bench/target"), "generator", ".log");
    private final ProcessTree process;
    private final ToDoubleFunction<ProcessSampler> progress;
    private final double available;
    private final List<Turn> warmup = new ArrayList<>();
    private final List<Turn> measured = new ArrayList<>();
    private Turn opened = new Turn(0, 0, 0, 0);
    private long suspendedAt = System.nanoTime();
    private double records;

    record Reading(double recordsPerSecond, double recordsPerCpuSecond, double compilerShare, double peakBytes) {}

    private record Turn(long nanos, double records, long cpuNanos, long compilerNanos) {
        Turn since(Turn earlier) {
            return new Turn(
                    nanos - earlier.nanos,
                    records - earlier.records,
                    cpuNanos - earlier.cpuNanos,
                    compilerNanos - earlier.compilerNanos);
        }
    }

    /** Starts the process. {@code progress} counts its records, which end at {@code available}. */
    ProcessSampler(List<String> command, ToDoubleFunction<ProcessSampler> progress, double available, boolean suspended)
            throws IOException {
        this.process = new ProcessTree(Tool.onItsOwnCore(command), log);
        this.progress = progress;
        this.available = available;
        if (suspended) {
            process.signal("STOP");
        }
    }

    Duration suspendedFor() {
        return Duration.ofNanos(System.nanoTime() - suspendedAt);
    }

    /** Returns true once the process is warm, or warm-up must end to leave enough records to measure. */
    boolean warm() {
        List<Turn> last = warmup.subList(Math.max(0, warmup.size() - RECENT_TURNS), warmup.size());
        return records > available * 0.45
                || warmup.size() >= MAX_WARMUP_TURNS
                || (warmup.size() > RECENT_TURNS
                        && sum(last, Turn::compilerNanos) < WARM_COMPILER_FRACTION * sum(last, Turn::cpuNanos));
    }

    void warmUp() throws IOException {
        // Once a consumer is warm, a turn only keeps it alive, and must not use up its records.
        Turn turn = turn(warm() && Double.isFinite(available) ? SETTLE : TURN);
        if (records > STARTED_AFTER_RECORDS) {
            warmup.add(turn);
        }
    }

    /** Runs one measured turn, and discards it if the records ran out. */
    void measure() throws IOException {
        if (!outOfRecords()) {
            Turn turn = turn(TURN);
            if (!outOfRecords()) {
                measured.add(turn);
            }
        }
    }

    void beginWindow() throws IOException {
        opened = totals(progress.applyAsDouble(this));
    }

    void endWindow() throws IOException {
        measured.add(totals(progress.applyAsDouble(this)).since(opened));
    }

    Reading reading() throws IOException {
        double done = sum(measured, Turn::records);
        if (done == 0) {
            throw new IllegalStateException("The generator got no records through: " + Files.readString(log));
        }
        return new Reading(
                done * 1e9 / sum(measured, Turn::nanos),
                done * 1e9 / sum(measured, Turn::cpuNanos),
                sum(measured, Turn::compilerNanos) / sum(measured, Turn::cpuNanos),
                1024.0 * process.sum("status", "VmHWM"));
    }

    long bytesRead() {
        return process.sum("io", "rchar");
    }

    private boolean outOfRecords() {
        return records > available * 0.97;
    }

    private Turn totals(double done) throws IOException {
        if (!process.isAlive()) {
            throw new IllegalStateException("The generator exited: " + Files.readString(log));
        }
        ProcessTree.CpuTime cpu = process.cpuTime();
        return new Turn(System.nanoTime(), done, cpu.nanos(), cpu.compilerNanos());
    }

    private Turn turn(Duration length) throws IOException {
        Turn before = totals(progress.applyAsDouble(this));
        process.signal("CONT");
        long began = System.nanoTime();
        Waiter.UNSTOPPABLE.until(() -> false, Waiter.in(length), length);
        process.signal("STOP");
        suspendedAt = System.nanoTime();
        Turn turn = totals(settledProgress()).since(before);
        records += turn.records();
        return new Turn(suspendedAt - began, turn.records(), turn.cpuNanos(), turn.compilerNanos());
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

    private static double sum(List<Turn> turns, ToDoubleFunction<Turn> metric) {
        return turns.stream().mapToDouble(metric).sum();
    }

    @Override
    public void close() {
        process.close();
        log.toFile().deleteOnExit();
    }
}
