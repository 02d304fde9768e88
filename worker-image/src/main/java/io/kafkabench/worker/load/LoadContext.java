package io.kafkabench.worker.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.topics.Partitions;
import org.jspecify.annotations.Nullable;

/** Holds what a worker's clients share during one step. {@code payloads} is null on a worker with no producers. {@code source} is set in a pipeline. */
public record LoadContext(
        Workload workload,
        TopicLayout layout,
        Partitions partitions,
        ClientSettings settings,
        StepTime time,
        @Nullable Payloads payloads,
        @Nullable LoadContext source) {
    /** Returns the topics and settings of the consumers. */
    public LoadContext forConsumers() {
        return requireNonNullElse(source, this);
    }

    public Partitioner partitioner(int producer) {
        return new Partitioner(
                workload.records(),
                requireNonNull(payloads),
                partitions,
                producer,
                workload.producers().count());
    }
    /** Returns the size of the largest record that a consumer is likely to read. */
    public int recordBytes() {
        return requireNonNullElse(
                layout.largestRecordBytes(), workload.records().largestValue());
    }
}
