package io.kafkabench.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One round, in which the generators take short turns. A shared machine's speed drifts by more than the generators
 * differ, and short turns make the drift affect them all alike.
 */
final class Round implements AutoCloseable {
    private static final int MEASURED_TURNS = 8;

    /** A producer that is already warm still gets a turn this often, so that its buffered records do not expire. */
    private static final int WAITING_CYCLES = 5;

    private final Map<Entry, ProcessSampler> samplers = new LinkedHashMap<>();

    record Entry(String task, Tool tool) {}

    void add(String task, Tool tool, ProcessSampler sampler) {
        samplers.put(new Entry(task, tool), sampler);
    }

    Map<Entry, ProcessSampler.Reading> run() throws IOException {
        for (int cycle = 1; !samplers.values().stream().allMatch(ProcessSampler::warm); cycle++) {
            for (ProcessSampler sampler : samplers.values()) {
                if (!sampler.warm() || (cycle % WAITING_CYCLES == 0 && sampler.hasUnlimitedRecords())) {
                    sampler.warmUp();
                }
            }
        }
        for (int turn = 0; turn < MEASURED_TURNS; turn++) {
            for (ProcessSampler sampler : samplers.values()) {
                sampler.measure();
            }
        }
        Map<Entry, ProcessSampler.Reading> readings = new LinkedHashMap<>();
        samplers.forEach((entry, sampler) -> readings.put(entry, sampler.reading()));
        return readings;
    }

    @Override
    public void close() {
        samplers.values().forEach(ProcessSampler::close);
    }
}
