package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.TopicSpecBuilder;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.Load;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses what cannot go with {@code spec.workloads}, and the entries that contradict each other. */
final class WorkloadListRules {
    private WorkloadListRules() {}

    static void check(BenchmarkSpec spec, Load load, List<WorkloadEntry> listed, FieldParser fields) {
        if (spec.workloads() == null) {
            fields.forbid("topic.of", listed.get(0).of(), "names another workload, so it needs spec.workloads");
            fields.forbid(
                    "search.workload",
                    spec.search() == null ? null : spec.search().workload(),
                    "needs spec.workloads");
        } else {
            String why = "cannot go with workloads. Move it into each workload that it is meant for";
            fields.forbid("topic", spec.topic(), why);
            fields.forbid("records", spec.records(), why);
            fields.forbid("producers", spec.producers(), why);
            fields.forbid("consumers", spec.consumers(), why);
            fields.forbid("backlog", spec.backlog(), why);
        }
        List<String> writers = listed.stream()
                .filter(WorkloadEntry::writes)
                .map(WorkloadEntry::name)
                .toList();
        Set<String> names = new HashSet<>();
        for (WorkloadEntry each : listed) {
            if (!names.add(each.name())) {
                each.fields.refuse("name", each.name(), "is the name of an earlier workload");
            }
            if (each.of() != null) {
                replay(each, writers);
            }
        }
        if (spec.search() != null) {
            fields.forbid("phases", load.phases(), "cannot go with a search, which sets a steady rate itself");
            search(spec.search().workload(), listed, fields);
        }
        if (load.phases() != null) {
            phases(load.phases(), listed, fields);
        }
    }

    private static void replay(WorkloadEntry replay, List<String> writers) {
        FieldParser fields = replay.fields;
        if (!writers.contains(replay.of())) {
            fields.refuse(
                    "topic.of",
                    replay.of(),
                    "must name a workload that has producers"
                            + (writers.isEmpty() ? "" : "; " + Spelling.suggest(requireNonNull(replay.of()), writers)));
        }
        if (!TopicSpecBuilder.builder().of(replay.of()).build().equals(replay.spec.topic())) {
            fields.refuse("topic", null, "takes no other field beside of, since the topics are the other workload's");
        }
        Integer producers = replay.producers.count();
        if (producers != null && producers > 0) {
            fields.refuse("producers.count", producers, "must be 0 with topic.of, which only reads");
        }
        String why = "cannot go with topic.of, which reads the other workload's records from the first one on";
        fields.forbid(
                "consumers.startFrom", replay.consumers.startFrom() == StartFrom.Latest ? StartFrom.Latest : null, why);
        fields.forbid("consumers.records", replay.consumers.records(), why);
        fields.forbid(
                "consumers.type",
                replay.consumers.type() == ConsumerType.Share ? ConsumerType.Share : null,
                "must be Consumer with topic.of, since a share consumer cannot be paused until it starts");
    }

    static void checkPlanned(List<Workload> workloads, FieldParser fields) {
        checkSearchedTogether(workloads.stream().filter(Workload::searched).toList(), fields);
        for (Workload each : workloads) {
            if (each.end() instanceof WindowEnd.Replay replay) {
                Workload writer = workloads.get(replay.of());
                if (writer.backlog() == null && each.endsAfter().compareTo(writer.startAfter()) <= 0) {
                    fields.in(each)
                            .refuse(
                                    "topic.of",
                                    writer.name(),
                                    "starts only after this workload has ended. Raise startAfter");
                }
                if (!replay.toTheEnd() && !(writer.end() instanceof WindowEnd.Timed)) {
                    fields.in(each)
                            .refuse(
                                    "duration",
                                    null,
                                    "may end before or after " + writer.name()
                                            + ", which ends on a count of records. Leave it out, or give "
                                            + writer.name() + " a duration that ends no later");
                }
                if (writer.producers().transaction() != null
                        && !"read_committed".equals(each.consumers().config().get("isolation.level"))) {
                    fields.in(each)
                            .refuse(
                                    "consumers.config.isolation.level",
                                    null,
                                    "must be set to read_committed, since " + writer.name()
                                            + " writes in transactions");
                }
            }
        }
    }

    /** The sum of rates that are not carried at the same time is a rate that Kafka never got. */
    private static void checkSearchedTogether(List<Workload> searched, FieldParser fields) {
        if (searched.stream()
                        .map(each -> List.of(each.startAfter(), each.endsAfter()))
                        .distinct()
                        .count()
                > 1) {
            fields.refuse(
                    "search",
                    null,
                    "needs the workloads that share its rate to start and end together, or Kafka would never get that rate. Leave out their startAfter and duration, or set search.workload");
        }
    }

    private static void search(@Nullable String searched, List<WorkloadEntry> listed, FieldParser fields) {
        List<WorkloadEntry> writing =
                listed.stream().filter(WorkloadEntry::writesInWindow).toList();
        List<String> names = writing.stream().map(WorkloadEntry::name).toList();

        if (writing.isEmpty()) {
            fields.refuse("search", null, "needs producers that write during the window");
        } else if (searched != null && !names.contains(searched)) {
            fields.refuse(
                    "search.workload",
                    searched,
                    "must name a workload that writes during the window; " + Spelling.suggest(searched, names));
        } else if (searched == null) {
            requireFixedRates(writing, "a search of all workloads. Give it a rate, or set search.workload");
        }
    }

    private static void phases(List<PhaseSpec> phases, List<WorkloadEntry> listed, FieldParser fields) {
        boolean ramps = phases.stream().anyMatch(phase -> phase.rampTo() != null);

        for (WorkloadEntry each : listed) {
            if (!each.isTimed() || each.length != null || !each.startAfter.isZero()) {
                fields.refuse(
                        "phases",
                        null,
                        "apply to every workload for the whole window, but " + each.name()
                                + " starts or ends at a time of its own. Move the phases into the workloads that they are meant for");
            }
        }
        if (ramps || phases.stream().anyMatch(phase -> phase.rate() != null)) {
            List<WorkloadEntry> writing =
                    listed.stream().filter(WorkloadEntry::writesInWindow).toList();
            requireFixedRates(writing, "the rate of a phase. Give it a rate, or move the phases into the workloads");
            fields.forbid("phases", writing.isEmpty() ? phases : null, "have a rate, but no workload has producers");
        }
    }

    private static void requireFixedRates(List<WorkloadEntry> writing, String ofWhat) {
        writing.stream()
                .filter(each -> Double.isInfinite(each.rate()))
                .forEach(each -> each.fields.refuse("producers.rate", "Unlimited", "cannot be a share of " + ofWhat));
    }
}
