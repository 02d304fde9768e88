package io.kafkabench.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** One round of several generators, which take short turns. A shared machine's speed drifts by more than they differ, and so it drifts for all alike. */
final class Heat implements AutoCloseable {
    private static final int MEASURED_TURNS = 8;

    /** A producer that is warm early still gets a turn this often, so that its records do not expire in its buffer. */
    private static final int WAITING_CYCLES = 5;

    private final Map<Entry, Meter> meters = new LinkedHashMap<>();

    record Entry(String task, Tool tool) {}

    void enter(String task, Tool tool, Meter meter) {
        meters.put(new Entry(task, tool), meter);
    }

    Map<Entry, Meter.Reading> run() throws IOException {
        for (int cycle = 1; !meters.values().stream().allMatch(Meter::warm); cycle++) {
            for (Meter meter : meters.values()) {
                if (!meter.warm() || (cycle % WAITING_CYCLES == 0 && meter.endless())) {
                    meter.warmUp();
                }
            }
        }
        for (int turn = 0; turn < MEASURED_TURNS; turn++) {
            for (Meter meter : meters.values()) {
                meter.measure();
            }
        }
        Map<Entry, Meter.Reading> readings = new LinkedHashMap<>();
        meters.forEach((entry, meter) -> readings.put(entry, meter.reading()));
        return readings;
    }

    @Override
    public void close() {
        meters.values().forEach(Meter::close);
    }
}
