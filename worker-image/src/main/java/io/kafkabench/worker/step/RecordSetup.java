package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.SchemaRegistry;
import io.kafkabench.worker.records.AvroSchemas;
import io.kafkabench.worker.records.AvroValues;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TopicSample;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Makes one workload's records on one worker: generates them, or gets them or their schema from a server. */
final class RecordSetup {
    private final WorkerContext worker;
    private final Workload workload;
    private final RecordPlan plan;
    private final ClientSettings settings;
    private @Nullable Payloads payloads;
    private @Nullable RecordLimits limits;

    /** These are set if the run registers the schema. */
    private @Nullable SchemaRegistry registry;

    private String schema = "";

    /** The schema's ID in the subjects of existing topics. */
    private @Nullable Integer existingId;

    RecordSetup(WorkerContext worker, Workload workload, ClientSettings settings) {
        this.worker = worker;
        this.workload = workload;
        this.plan = workload.records();
        this.settings = settings;
    }

    /** Returns null on a worker that has no producers, except on worker 0, which checks the records against the topics. */
    @Nullable
    Payloads make(Waiter waiter) {
        boolean produces =
                !workload.producersOn(worker.index(), worker.run().workers()).isEmpty();
        if (!produces && (worker.index() != 0 || !workload.hasProducers())) {
            return null;
        }
        double needed = !produces && plan.avro() == null
                ? 1
                : workload.end() instanceof WindowEnd.CaughtUp
                        ? Double.POSITIVE_INFINITY
                        : new ResourceEstimate(workload, 1).records();
        Payloads made = plan.sample() != null
                ? worker.samples().computeIfAbsent(plan, unused -> sample(waiter))
                : plan.avro() != null ? avro(plan.avro(), needed) : Payloads.of(plan, needed, worker.mounts());
        payloads = workload.isPipeline() ? made.withTrackingHeader() : made;
        limits = new RecordLimits(workload, settings, payloads);
        limits.checkProducer();
        return payloads;
    }

    private Payloads sample(Waiter waiter) {
        return workload.sampleConnection()
                .map(connection -> {
                    try (KafkaAccess other =
                            KafkaAccess.second("records.sample.kafka", settings, connection, worker.mounts(), waiter)) {
                        return TopicSample.read(plan, other.settings(), waiter);
                    }
                })
                .orElseGet(() -> TopicSample.read(plan, settings, waiter));
    }

    private Payloads avro(RecordPlan.Avro avro, double needed) {
        Optional<SchemaRegistry> found = settings.registry();
        String subject = avro.spec().subject();
        if (found.isEmpty() && (subject != null || avro.spec().registry() != null)) {
            throw new WorkerException(
                    Reason.InvalidClientConfig,
                    "The client file has no schema.registry.url. Add it, or set records.avro.registry.url");
        } else if (subject != null) {
            SchemaRegistry.Version latest = found.orElseThrow().latest(subject);
            existingSubjects()
                    .filter(each -> !each.equals(subject) && found.get().has(each))
                    .forEach(each -> idIn(found.get(), each, latest.schema(), latest.referenceNames()));
            return generate(
                    AvroSchemas.parse("Subject " + subject, latest.schema(), latest.references()), latest.id(), needed);
        }
        Schema parsed = AvroSchemas.parse(avro.spec(), worker.mounts());
        registry = found.orElse(null);
        schema = parsed.toString();
        found.ifPresent(known ->
                existingSubjects().forEach(each -> existingId = idIn(known, each, schema, MissingNode.getInstance())));
        return generate(parsed, registry == null ? null : 0, needed);
    }

    private Payloads generate(Schema parsed, @Nullable Integer schemaId, double needed) {
        AvroSchemas.ignoredHints(parsed).ifPresent(new WorkloadBarrier(worker, workload)::warn);
        return AvroValues.generate(plan, parsed, schemaId, needed);
    }

    /** Worker 0 checks these for all workers. */
    private Stream<String> existingSubjects() {
        return workload.topics().eachName().stream()
                .filter(topic -> worker.index() == 0 && !workload.topics().owned())
                .map(RecordPlan.Avro::subjectOf);
    }

    /** Kafka Connect's converter looks a record's schema up under its topic's subject, and fails on one that is not there. */
    private static int idIn(SchemaRegistry registry, String subject, String schema, JsonNode referenceNames) {
        return registry.find(subject, schema, referenceNames)
                .orElseThrow(() -> new WorkerException(
                        Reason.TopicUnsuitable,
                        "Subject " + subject
                                + " does not have this schema, so the records would break other readers of that existing topic, such as a connector. Use records.avro.subject: "
                                + subject + ", register the schema there, or let the run create its own topic"));
    }

    private List<String> subjects() {
        return NameRanges.expand(requireNonNull(plan.avro()).subjects());
    }

    /** Throws if a subject exists already, since the run would then delete what it did not make. */
    void requireNamesFree() {
        for (String subject : registry == null ? List.<String>of() : subjects()) {
            if (requireNonNull(registry).has(subject)) {
                throw new WorkerException(
                        Reason.RegistryFailed,
                        "Subject " + subject
                                + " exists already, and is not this run's to use or delete. Change spec.rerun to run under other names");
            }
        }
    }

    /** Only worker 0 may call this. Returns the schema's ID, or null if the run registers none. */
    @Nullable
    Integer register(Waiter waiter) {
        SchemaRegistry target = registry;
        if (target == null) {
            return null;
        }
        Integer id = existingId;
        for (String subject : subjects()) {
            waiter.pause(Duration.ZERO);
            id = target.register(subject, schema);
        }
        return id;
    }

    /** Each worker checks its own records, since their samples of a live topic differ. */
    void checkTopics(TopicLayout layout) {
        Optional.ofNullable(limits).ifPresent(own -> own.checkTopics(layout));
    }

    /** Completes the records with what worker 0 has published. */
    void complete(TopicLayout layout) {
        checkTopics(layout);
        if (payloads != null && layout.schemaId() != null) {
            AvroValues.setSchemaId(payloads, layout.schemaId());
        }
    }
}
