package io.kafkabench.worker.load;

import java.util.List;
import java.util.function.LongSupplier;

/** What a worker's main thread tells its clients' threads. */
final class ClientCommands {
    volatile boolean fill;

    /** Producers send nothing more. */
    volatile boolean stop;

    /** When a drain test came to its planned end, after which no record is owed. */
    volatile long drainedAt = Pacer.NEVER;

    /** Consumers count nothing more. */
    volatile boolean frozen;

    volatile boolean close;

    /** The offsets that consumers are to reach. Replaced whole. */
    volatile List<Long> targets = List.of();

    volatile LongSupplier allowance = () -> 0;
}
