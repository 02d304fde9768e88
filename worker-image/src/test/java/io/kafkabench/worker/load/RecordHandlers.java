package io.kafkabench.worker.load;

import io.kafkabench.worker.stats.ConsumerStats;

/** Creates a {@link RecordHandler} for tests, with no client or thread. */
public final class RecordHandlers {
    private RecordHandlers() {}

    public static RecordHandler of(LoadContext step, ConsumerStats stats) {
        return new RecordHandler(step, stats, new ClientCommands());
    }
}
