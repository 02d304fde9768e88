package io.kafkabench.worker.load;

import io.kafkabench.worker.stats.ConsumerStats;

/** An intake with no client or thread behind it. */
public final class RecordHandlers {
    private RecordHandlers() {}

    public static RecordHandler of(LoadContext step, ConsumerStats stats) {
        return new RecordHandler(step, stats, new ClientCommands());
    }
}
