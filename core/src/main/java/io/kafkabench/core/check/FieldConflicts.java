package io.kafkabench.core.check;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BacklogSpec;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.Partitioning;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.RecordsSpec;
import io.kafkabench.api.spec.SampleSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.TopicSpec;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.ProducerPlan;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Refuses fields that conflict with each other, so that every accepted field takes effect. */
public final class FieldConflicts {
    private final WorkloadSpec spec;
    private final ProducersSpec producers;
    private final ConsumersSpec consumers;
    private final FieldParser fields;

    private FieldConflicts(WorkloadSpec spec, FieldParser fields) {
        this.spec = spec;
        this.producers = Sections.orEmpty(spec.producers(), ProducersSpec.class);
        this.consumers = Sections.orEmpty(spec.consumers(), ConsumersSpec.class);
        this.fields = fields;
    }

    /** {@code rateIsShare} is true if a search divides its rate in proportion to each workload's own. */
    public static void check(WorkloadSpec spec, Workload workload, boolean rateIsShare, FieldParser fields) {
        ProducerPlan producers = workload.producers();
        ConsumerPlan consumers = workload.consumers();
        FieldConflicts rules = new FieldConflicts(spec, fields);
        if (producers.count() == 0) {
            rules.readOnly(consumers);
        } else {
            String why = "is only for read-only tests (producers.count: 0)";
            fields.forbid("consumers.startFrom", rules.consumers.startFrom(), why);
            fields.forbid("consumers.records", rules.consumers.records(), why + "; use producers.records");
        }
        if (consumers.groups() == 0) {
            rules.writeOnly();
        }
        if (spec.backlog() != null) {
            rules.backlog(spec.backlog());
        }
        if (workload.searched()) {
            rules.search(rateIsShare);
        }
        if (spec.phases() != null) {

            fields.forbid(
                    "producers.records",
                    producers.records(),
                    "cannot go with phases, which run for their whole length");
        }
        ProducerPlan.LagBounds bounds = producers.backpressure();
        if (bounds != null && bounds.resumeLag() >= bounds.maxLag()) {
            fields.refuse(
                    "producers.backpressure.resumeLag",
                    bounds.resumeLag(),
                    "must be less than maxLag, " + bounds.maxLag());
        } else if (bounds != null && bounds.maxLag() - bounds.resumeLag() < producers.count()) {
            fields.refuse(
                    "producers.backpressure.maxLag",
                    bounds.maxLag(),
                    "must exceed resumeLag by at least one record for each of the " + producers.count() + " producers");
        }
        rules.sample();
        if (producers.partitioning() == Partitioning.Kafka && workload.engine() == EngineKind.Batch) {
            fields.refuse(
                    "producers.partitioning",
                    Partitioning.Kafka,
                    "cannot go with engine: Batch, which does not use KafkaProducer. Use engine: Client, or Even");
        }
        String isolation = consumers.config().get("isolation.level");
        if (producers.transaction() != null && isolation != null && !isolation.equals("read_committed")) {
            fields.refuse(
                    "consumers.config.isolation.level",
                    isolation,
                    "must be read_committed with producers.transaction, since only committed records count");
        }
    }

    private void sample() {
        SampleSpec sample = Sections.orEmpty(spec.records(), RecordsSpec.class).sample();
        List<String> existing = Sections.orEmpty(spec.topic(), TopicSpec.class).existing();
        if (sample != null && sample.kafka() == null && existing != null && existing.contains(sample.topic())) {
            fields.refuse(
                    "records.sample.topic",
                    sample.topic(),
                    "is also in topic.existing, so its readers would get copies of real records. Write to another topic");
        }
    }

    private void readOnly(ConsumerPlan plan) {
        String why = "has no effect in a read-only test (producers.count: 0)";
        noWindowLoad(why);
        fields.forbid("producers.transaction", producers.transaction(), why);
        fields.forbid("producers.config", producers.config(), why);
        fields.forbid("producers.partitioning", producers.partitioning(), why);
        fields.forbid("records", spec.records(), why);
        fields.forbid(
                "backlog",
                spec.backlog(),
                "needs producers to write it: leave out producers.count, or read topic.existing with no backlog");
        if (plan.groups() == 0) {
            fields.refuse("consumers.groups", 0, "leaves nothing to do, since producers.count is 0 too");
        }
        TopicSpec topic = Sections.orEmpty(spec.topic(), TopicSpec.class);
        if (topic.existing() == null && topic.of() == null) {
            fields.refuse("topic.existing", null, "is required in a read-only test, since a new topic is empty");
        }
        if (plan.startFrom() == StartFrom.Latest) {
            fields.forbid(
                    "consumers.records", consumers.records(), "needs startFrom Earliest; with Latest, set duration");
        } else {
            fields.forbid(
                    "phases",
                    spec.phases(),
                    "needs startFrom Latest in a read-only test, which otherwise ends when all is read");
        }
    }

    private void writeOnly() {
        String why = "needs consumers, and consumers.groups is 0";
        fields.forbid("consumers.perGroup", consumers.perGroup(), why);
        fields.forbid("consumers.processingTime", consumers.processingTime(), why);
        fields.forbid("consumers.config", consumers.config(), why);
        fields.forbid("consumers.type", consumers.type(), why);
        fields.forbid("consumers.source", consumers.source(), why);
        fields.forbid("producers.backpressure", producers.backpressure(), why);
        fields.forbid("backlog", spec.backlog(), why);
        eachPhase("processingTime", PhaseSpec::processingTime, why);
    }

    private void backlog(BacklogSpec backlog) {
        String why = "cannot go with a backlog, whose drain ends the window";
        fields.forbid("phases", spec.phases(), why);

        fields.forbid("producers.records", producers.records(), why);
        fields.forbid("producers.backpressure", producers.backpressure(), why);
        if (!Boolean.TRUE.equals(backlog.produceWhileDraining())) {
            noWindowLoad("needs backlog.produceWhileDraining; the backlog itself is written as fast as possible");
        }
    }

    private void search(boolean rateIsShare) {
        String why = "cannot go with a search, which sets a steady rate itself";
        fields.forbid("producers.rate", rateIsShare ? null : producers.rate(), why);
        noUnsteadyLoad(why);
        fields.forbid("phases", spec.phases(), why);
        if (spec.backlog() != null) {
            fields.refuse("search", null, "cannot go with a backlog, whose drain ends the window");
        }
    }

    private void noWindowLoad(String why) {
        fields.forbid("producers.rate", producers.rate(), why);
        noUnsteadyLoad(why);
    }

    private void noUnsteadyLoad(String why) {
        fields.forbid("producers.records", producers.records(), why);
        fields.forbid("producers.burst", producers.burst(), why);
        fields.forbid("producers.backpressure", producers.backpressure(), why);
        eachPhase("rate", PhaseSpec::rate, why);
    }

    private void eachPhase(String name, Function<PhaseSpec, @Nullable String> field, String why) {
        List<PhaseSpec> phases = requireNonNullElse(spec.phases(), List.of());
        for (int i = 0; i < phases.size(); i++) {
            fields.forbid("phases[" + i + "]." + name, field.apply(phases.get(i)), why);
        }
    }
}
