package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.ConsumerType;
import io.kafkabench.api.spec.PhaseSpec;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.spec.TopicSpecBuilder;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Refuses what cannot go with {@code spec.workloads}, and the entries that contradict each other. */
final class WorkloadListRules {
    private WorkloadListRules() {}

    static void check(BenchmarkSpec spec, List<ListedWorkload> listed, FieldParser fields) {
        String why = "cannot go with workloads. Move it into each workload that it is meant for";
        fields.forbid("topic", spec.topic(), why);
        fields.forbid("records", spec.records(), why);
        fields.forbid("producers", spec.producers(), why);
        fields.forbid("consumers", spec.consumers(), why);
        fields.forbid("backlog", spec.backlog(), why);
        List<String> writers = listed.stream()
                .filter(ListedWorkload::writes)
                .map(ListedWorkload::name)
                .toList();
        Set<String> names = new HashSet<>();
        for (ListedWorkload each : listed) {
            if (!names.add(each.name())) {
                each.fields.refuse("name", each.name(), "is the name of an earlier workload");
            }
            if (each.of() != null) {
                replay(each, writers);
            }
        }
        if (spec.search() != null) {
            search(spec, listed, fields);
        }
        if (spec.phases() != null) {
            phases(spec, listed, fields);
        }
    }

    private static void replay(ListedWorkload replay, List<String> writers) {
        FieldParser fields = replay.fields;
        if (!writers.contains(replay.of())) {
            fields.refuse(
                    "topic.of",
                    replay.of(),
                    "must name a workload that has producers"
                            + (writers.isEmpty() ? "" : "; " + Spelling.suggest(requireNonNull(replay.of()), writers)));
        }
        if (!TopicSpecBuilder.builder().of(replay.of()).build().equals(replay.entry.topic())) {
            fields.refuse("topic", null, "takes no other field beside of, since the topics are the other workload's");
        }
        Integer producers =
                Sections.orEmpty(replay.entry.producers(), ProducersSpec.class).count();
        if (producers != null && producers > 0) {
            fields.refuse("producers.count", producers, "must be 0 with topic.of, which only reads");
        }
        String why = "cannot go with topic.of, which reads the other workload's records from the first one on";
        fields.forbid(
                "consumers.startFrom",
                replay.consumers().startFrom() == StartFrom.Latest ? StartFrom.Latest : null,
                why);
        fields.forbid("consumers.records", replay.consumers().records(), why);
        fields.forbid(
                "consumers.type",
                replay.consumers().type() == ConsumerType.Share ? ConsumerType.Share : null,
                "must be Consumer with topic.of, since a share consumer cannot be paused until it starts");
    }

    static void checkReplays(List<Workload> workloads, FieldParser fields) {
        for (Workload each : workloads) {
            if (each.end() instanceof WindowEnd.Replay replay) {
                Workload writer = workloads.get(replay.of());
                if (writer.backlog() == null
                        && each.startAfter().plus(each.timeline().window()).compareTo(writer.startAfter()) <= 0) {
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
    static void checkSearchedTogether(List<Workload> searched, FieldParser fields) {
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

    private static void search(BenchmarkSpec spec, List<ListedWorkload> listed, FieldParser fields) {
        String searched = requireNonNull(spec.search()).workload();
        List<ListedWorkload> writing =
                listed.stream().filter(ListedWorkload::writesInWindow).toList();
        List<String> names = writing.stream().map(ListedWorkload::name).toList();
        fields.forbid("phases", spec.phases(), "cannot go with a search, which sets a steady rate itself");
        if (writing.isEmpty()) {
            fields.refuse("search", null, "needs a workload that writes during the window");
        } else if (searched != null && !names.contains(searched)) {
            fields.refuse(
                    "search.workload",
                    searched,
                    "must name a workload that writes during the window; " + Spelling.suggest(searched, names));
        } else if (searched == null) {
            requireFixedRates(writing, "a search of all workloads. Give it a rate, or set search.workload");
        }
    }

    private static void phases(BenchmarkSpec spec, List<ListedWorkload> listed, FieldParser fields) {
        List<PhaseSpec> phases = requireNonNull(spec.phases());
        boolean ramps = phases.stream().anyMatch(phase -> phase.rampTo() != null);
        fields.forbid("duration", spec.duration(), "cannot go with phases, which make up the window");
        for (ListedWorkload each : listed) {
            if (!each.isTimed() || each.length() != null || !each.startAfter().isZero()) {
                fields.refuse(
                        "phases",
                        null,
                        "apply to every workload for the whole window, but " + each.name()
                                + " starts or ends at a time of its own. Move the phases into the workloads that they are meant for");
            }
            each.fields.forbid(
                    "producers.burst",
                    ramps
                            ? Sections.orEmpty(each.entry.producers(), ProducersSpec.class)
                                    .burst()
                            : null,
                    "cannot go with a phase that has rampTo");
        }
        if (ramps || phases.stream().anyMatch(phase -> phase.rate() != null)) {
            List<ListedWorkload> writing =
                    listed.stream().filter(ListedWorkload::writesInWindow).toList();
            requireFixedRates(writing, "the rate of a phase. Give it a rate, or move the phases into the workloads");
            fields.forbid("phases", writing.isEmpty() ? phases : null, "have a rate, but no workload has producers");
        }
    }

    private static void requireFixedRates(List<ListedWorkload> writing, String ofWhat) {
        writing.stream()
                .filter(each -> Double.isInfinite(each.rate()))
                .forEach(each -> each.fields.refuse("producers.rate", "Unlimited", "cannot be a share of " + ofWhat));
    }
}
