package io.kafkabench.protocol.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what one worker learned about each broker and partition in a step's window.
 *
 * @param leaders from worker 0: each partition's leader before the load started, or -1
 * @param ackedAtClose for each partition, the offset after this worker's last acknowledged record when the window closed
 * @param readAtClose for each partition, the position of this worker's slowest consumer at that time, or -1 if it had none
 */
public record BrokerReport(List<Sent> sent, List<Integer> leaders, List<Long> ackedAtClose, List<Long> readAtClose) {

    /** Holds the records that one broker acknowledged. {@code fromSendNanos} is the sum of their latencies from the send. */
    public record Sent(
            int broker,
            WorkerMetrics.Count acked,
            double fromSendNanos,
            String ackLatency,
            @Nullable Double throttleMs) {}
}
