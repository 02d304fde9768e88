package io.kafkabench.worker.load;

import java.util.List;
import java.util.function.LongSupplier;

/** Holds the flags and values through which a worker's main thread controls its client threads. */
final class ClientCommands {
    volatile boolean writeBacklog;

    /** Tells the producers to stop sending. */
    volatile boolean stop;

    /** The time at which a backlog test ended. No record is due after it. */
    volatile long backlogTestEnd = Pacer.NEVER;

    /** Tells the consumers to stop counting records. */
    volatile boolean stopConsumers;

    volatile boolean close;

    /** The offsets that the consumers must reach. The list is replaced, never changed in place. */
    volatile List<Long> targets = List.of();

    volatile LongSupplier allowance = () -> 0;
}
