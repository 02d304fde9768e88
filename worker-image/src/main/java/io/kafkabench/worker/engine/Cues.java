package io.kafkabench.worker.engine;

import java.util.List;
import java.util.function.LongSupplier;

/** What a worker's main thread tells its clients' threads. */
final class Cues {
    volatile boolean fill;

    /** Producers send nothing more. */
    volatile boolean halt;

    /** The halt is the planned end of a drain test, so nothing is owed. */
    volatile boolean drained;

    /** Consumers count nothing more. */
    volatile boolean frozen;

    volatile boolean close;

    /** The offsets that consumers are to reach. Replaced whole. */
    volatile List<Long> targets = List.of();

    volatile LongSupplier allowance = () -> 0;
}
