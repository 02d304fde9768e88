package io.kafkabench.worker.step;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.load.Consumers;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Once a workload's consumers have stopped, asks Kafka why records were left unread, so that they are not taken for lost or for read. */
record UnreadRecords(PreparedWorkload prepared, ReadTargets targets) {
    /** {@code drained} is true if the consumers reached their targets, and {@code stopped} if the step was ended early. */
    void explain(boolean drained, boolean stopped) {
        Workload workload = prepared.context().workload();
        WorkerStatus status = prepared.worker().status();
        // A timed read has no target offsets, so only asking Kafka tells an idle topic from an outage.
        boolean unproven = !drained || targets.lowered() || workload.end() instanceof WindowEnd.TimedRead;
        if (unproven && !stopped && !kafkaAnswers()) {
            status.warn(new Finding(
                    Reason.KafkaUnreachable,
                    "Kafka did not answer when the step ended, so what was left to read is not known",
                    "Check the brokers"));
        }
        if (!drained && !stopped && !status.warnedOf(Reason.KafkaUnreachable)) {
            warnOfOpenTransaction();
        }
        if (workload.isShare() && workload.tracksRecords() && !stopped) {
            countRemovedFromShareGroups();
        }
        if (!workload.tracksRecords()) {
            // There are no acknowledgements to compare with, so nothing else would show that these records are missing.
            targets.countRemovedTails();
        }
    }

    /** Looks only at the partitions in which a consumer has read all that it may, and is still short of its target. */
    private void warnOfOpenTransaction() {
        Consumers consumers = prepared.clients().consumers();
        List<Integer> own = consumers.assignedPartitions();
        List<Long> positions =
                consumers.positions(prepared.readLog().partitions().count());
        Map<Integer, Long> readable = prepared.readLog().readableEnds(own).orElse(Map.of());
        prepared.readLog()
                .openTransaction(own.stream()
                        .filter(partition ->
                                positions.get(partition) >= readable.getOrDefault(partition, Long.MAX_VALUE)
                                        && targets.isBeyond(partition, positions.get(partition)))
                        .toList())
                .ifPresent(open -> prepared.barrier()
                        .warn(new Finding(
                                Reason.OpenTransaction,
                                open + ", and consumers with read_committed cannot read past it",
                                "End it, or abort it with kafka-transactions.sh")));
    }

    /** Kafka moves a share group past deleted records without telling it. Of those, only the ones that are missing count as lost. */
    private void countRemovedFromShareGroups() {
        List<Long> first = prepared.context().layout().starts();
        prepared.clients()
                .consumers()
                .countRemovedOncePerGroup(() -> prepared.log().starts().entrySet().stream()
                        .mapToLong(start -> Math.max(0, start.getValue() - first.get(start.getKey())))
                        .sum());
    }

    /** A share consumer has no partitions of its own to ask about, so all are asked. */
    private boolean kafkaAnswers() {
        return !prepared.context().workload().isShare()
                ? targets.noteLogEnds()
                : prepared.log()
                        .ends(IntStream.range(0, prepared.context().partitions().count())
                                .boxed()
                                .toList())
                        .isPresent();
    }
}
