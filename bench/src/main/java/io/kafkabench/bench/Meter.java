package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import io.kafkabench.worker.Waiter;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** Measures a generator from outside, the same way for each: by what the kernel says of its process. */
final class Meter implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final int TICKS_MEASURED = 12;
    private static final int LEAST_WARMUP_TICKS = 8;
    private static final int MOST_TICKS = 80;

    /** Start-up reads files, which must not be taken for the first records. */
    private static final int UNDER_WAY = 200_000;

    /** It is in steady state once its compiler takes less than this share of the time. */
    private static final double COMPILING = 0.1;

    private final Process process;

    record Reading(double recordsPerSecond, double recordsPerCpuSecond, double peakBytes) {}

    private record Sample(long time, double records, long workNanos, long compilerNanos) {}

    Meter(List<String> command) throws IOException {
        this.process = new ProcessBuilder(Stream.concat(Stream.of("taskset", "-c", "1"), command.stream())
                        .toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** Takes three seconds of steady state or, if the {@code available} records run out first, the last half of them at most. */
    Reading measure(DoubleSupplier records, double available) throws IOException {
        List<Sample> samples = new ArrayList<>();
        while (true) {
            Waiter.UNSTOPPABLE.pause(TICK);
            Sample now = sample(records);
            boolean spent = now.records() > available * 0.97;
            if (!spent && now.records() > UNDER_WAY) {
                samples.add(now);
            }
            int last = samples.size() - 1;
            Sample from = samples.isEmpty() ? now : samples.get(Math.max(spent ? last / 2 : 0, last - TICKS_MEASURED));
            Sample to = samples.isEmpty() ? now : samples.get(last);
            if (spent
                    || last >= MOST_TICKS
                    || (last >= LEAST_WARMUP_TICKS + TICKS_MEASURED
                            && to.compilerNanos() - from.compilerNanos() < COMPILING * (to.time() - from.time()))) {
                double done = to.records() - from.records();
                return new Reading(
                        done * 1e9 / (to.time() - from.time()),
                        done * 1e9 / (to.workNanos() - from.workNanos()),
                        1024.0 * field("status", "VmHWM"));
            }
        }
    }

    long bytesRead() {
        return field("io", "rchar");
    }

    private Sample sample(DoubleSupplier records) throws IOException {
        if (!process.isAlive()) {
            throw new IllegalStateException("The generator exited with code " + process.exitValue());
        }
        double done = records.getAsDouble();
        long[] workAndCompiler = new long[2];
        for (File thread : requireNonNull(proc("task").toFile().listFiles())) {
            try {
                workAndCompiler[
                                Files.readString(thread.toPath().resolve("comm"))
                                                .contains("CompilerThre")
                                        ? 1
                                        : 0] +=
                        Long.parseLong(Files.readString(thread.toPath().resolve("schedstat"))
                                .split(" ", -1)[0]);
            } catch (NoSuchFileException ended) {
                // Only threads of the start-up end.
            }
        }
        return new Sample(System.nanoTime(), done, workAndCompiler[0], workAndCompiler[1]);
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
