package io.kafkabench.bench;

import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/**
 * One round, in which all the generators are measured over the same minute. A shared machine's speed drifts by more than
 * the generators differ, and this makes the drift affect them all alike.
 */
final class Round implements AutoCloseable {
    private static final int MEASURED_TURNS = 16;

    /** A generator that is already warm still gets a turn this often, so that its buffered records and its deadlines do not expire. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(12);

    /** At a few hundred requests per second, the JIT compiler is busy for this long. */
    private static final Duration FIXED_RATE_WARMUP = Duration.ofMinutes(2);

    private static final Duration FIXED_RATE_WINDOW = Duration.ofSeconds(20);

    private final Map<Tool, ProcessSampler> samplers = new EnumMap<>(Tool.class);

    void add(Tool tool, ProcessSampler sampler) {
        samplers.put(tool, sampler);
    }

    /** Gives the generators short turns, and suspends each in between. */
    Map<Tool, ProcessSampler.Reading> inTurns() throws IOException {
        while (!samplers.values().stream().allMatch(ProcessSampler::warm)) {
            for (ProcessSampler sampler : samplers.values()) {
                if (!sampler.warm() || sampler.suspendedFor().compareTo(LONGEST_WAIT) > 0) {
                    sampler.warmUp();
                }
            }
        }
        for (int turn = 0; turn < MEASURED_TURNS; turn++) {
            for (ProcessSampler sampler : samplers.values()) {
                sampler.measure();
            }
        }
        return readings();
    }

    /** Lets the generators run side by side. At a fixed rate, one that was suspended would catch up at full speed. */
    Map<Tool, ProcessSampler.Reading> together() throws IOException {
        Waiter.UNSTOPPABLE.pause(FIXED_RATE_WARMUP);
        for (ProcessSampler sampler : samplers.values()) {
            sampler.beginWindow();
        }
        Waiter.UNSTOPPABLE.pause(FIXED_RATE_WINDOW);
        for (ProcessSampler sampler : samplers.values()) {
            sampler.endWindow();
        }
        return readings();
    }

    private Map<Tool, ProcessSampler.Reading> readings() throws IOException {
        Map<Tool, ProcessSampler.Reading> readings = new EnumMap<>(Tool.class);
        for (var entry : samplers.entrySet()) {
            readings.put(entry.getKey(), entry.getValue().reading());
        }
        return readings;
    }

    @Override
    public void close() {
        samplers.values().forEach(ProcessSampler::close);
    }
}
