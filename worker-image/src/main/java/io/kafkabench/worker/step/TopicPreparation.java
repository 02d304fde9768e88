package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.client.ProducerLimits;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.text.Problem;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.SettingWarnings;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.PlacedTopics;
import io.kafkabench.worker.topics.ShareGroups;
import io.kafkabench.worker.topics.TopicCreation;
import io.kafkabench.worker.topics.TopicSetup;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Prepares a workload on worker 0: checks its client settings, and creates or finds topics that suit the load. */
final class TopicPreparation {
    /** KafkaProducer fills a batch until its compressed size is {@code batch.size}, so it can take this many times as much. */
    private static final int BATCHES_WITHOUT_REPEATS = 8;

    private final WorkerContext worker;
    private final WorkloadBarrier barrier;
    private final Workload workload;
    private final ClientSettings settings;
    private final Supplier<Admin> admin;
    private final ClientConfig producer;

    private final TopicCreation creation;
    private final TopicSetup topics;
    private final @Nullable Payloads payloads;
    private final Waiter waiter;
    private final Optional<PlacedTopics> placed;

    /** Throws if the workload cannot run. It creates nothing. */
    TopicPreparation(
            WorkloadBarrier barrier,
            ClientSettings settings,
            Supplier<Admin> admin,
            @Nullable Payloads payloads,
            Waiter waiter) {
        this.worker = barrier.worker();
        this.barrier = barrier;
        this.workload = barrier.workload();
        this.settings = settings;
        this.admin = admin;
        this.payloads = payloads;
        this.producer = ClientConfig.effective(settings.effective().producer(workload));
        this.creation = new TopicCreation(admin.get(), workload.topics(), waiter);
        this.topics = new TopicSetup(admin.get(), workload, waiter);

        this.waiter = waiter;
        this.placed = Optional.ofNullable(workload.topics().placement())
                .map(spec -> PlacedTopics.of(
                        workload.topics(),
                        worker.controlClient().control().step().workloads().stream()
                                .map(Workload::topics)
                                .toList(),
                        spec,
                        admin.get(),
                        waiter));
        placed.flatMap(PlacedTopics::warning).ifPresent(barrier::warn);
        SettingWarnings.of(settings, workload).forEach(barrier::warn);

        if (workload.isShare()) {
            ShareGroups.requireEnabled(admin.get(), waiter);
        }
    }

    void requireNamesFree() {
        creation.requireNamesFree();
    }

    TopicSetup topics() {
        return topics;
    }

    Optional<PlacedTopics> placed() {
        return placed;
    }

    /** Call this only once the driver has recorded the topics' names in the status, for clean-up. */
    TopicLayout create(@Nullable TopicLayout source, @Nullable Integer schemaId) {
        creation.create(placed, throttled -> {
            worker.status().setBlocker(throttled.notice());
            worker.status().warn(throttled);
        });
        placed.ifPresent(where -> where.complete(admin.get(), waiter, topics));
        List<TopicLayout.Topic> found = topics.describe();
        TopicLayout layout = new TopicLayout(
                found,
                workload.hasProducers() ? producer.acks() : null,
                largestRecord(found),
                source,
                schemaId,
                topics.placement().zoneCrossings());
        warnOfRepeats(layout.partitions());
        new ResourceEstimate(workload, worker.run().workers())
                .tooLarge(layout.partitions())
                .ifPresent(why -> {
                    throw new WorkerException(
                            Reason.InvalidSpec, new Problem("spec.topic.existing", null, why).toString());
                });
        new ProducerLimits(workload, producer, 0)
                .bufferTooSmall(layout.partitions())
                .ifPresent(barrier::warn);
        int partitions = requireNonNullElse(source, layout).partitions();
        if (!workload.isShare()
                && workload.consumers().groups() > 0
                && workload.consumers().perGroup() > partitions) {
            barrier.warn(new Finding(
                    Reason.IdleConsumers,
                    "Each group has " + workload.consumers().perGroup() + " consumers for " + partitions
                            + " partitions, so some read nothing",
                    "Lower consumers.perGroup, or raise topic.partitions"));
        }
        return layout;
    }

    /** A batch that holds the same record twice compresses better than real data. With keys, each partition gets only its own part of a sample. */
    private void warnOfRepeats(int partitions) {
        if (payloads == null || workload.records().sample() == null || !producer.compresses()) {
            return;
        }
        double bytes = payloads.meanBytes() * payloads.count();
        double enough = (double) BATCHES_WITHOUT_REPEATS
                * producer.batchSize()
                * (payloads.keys().anyNull() ? 1 : partitions);
        if (bytes < enough) {
            barrier.warn(new Finding(
                    Reason.RecordsRepeat,
                    "records.sample gave " + Decimals.exact(payloads.count()) + " records of " + ByteSizes.brief(bytes)
                            + " in all, so they may repeat within a batch and compress better than the real ones",
                    "Sample at least " + ByteSizes.brief(enough) + ", or lower batch.size"));
        }
    }

    /** The default {@code max.poll.records} depends on this size, as KafkaConsumer decompresses a poll at once. */
    private @Nullable Integer largestRecord(List<TopicLayout.Topic> found) {
        if (payloads != null) {
            return payloads.largest();
        }
        Partitions partitions = new Partitions(found);
        return workload.hasGroups()
                ? new LogInspector(admin, settings, workload, partitions).largestOfFirstRecords()
                : null;
    }
}
