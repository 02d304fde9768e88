package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Warns about what a run leaves in Kafka, on request or after a failed deletion. Each warning covers all steps. */
public final class KafkaLeftovers {
    /** Longer lists would not fit a warning. */
    private static final int MAX_LIST_LENGTH = 240;

    private KafkaLeftovers() {}

    /** Call this once the current step's topics may exist. */
    static void warnOfKeptTopics(TransitionBuilder transition, Control control) {
        List<String> latest = control.step().keptTopics();
        if (latest.isEmpty()) {
            return;
        }
        RunPlanner planner = RunPlanner.of(control);
        List<String> names = new ArrayList<>();
        for (int index = 0; index < control.finished().size(); index++) {
            names.addAll(planner.step(index, control.finished().get(index).trial())
                    .plan()
                    .keptTopics());
        }
        names.addAll(latest);
        replace(
                transition,
                Notice.of(
                        Reason.TopicsKept,
                        "topic.keep leaves these topics in Kafka: " + list(names) + ". Delete them when you are done"));
    }

    /** {@code latest} lists what the current step could not delete. {@code variant} is its variant, or empty. */
    static void warnOfUndeleted(TransitionBuilder transition, Leftovers latest, String variant) {
        if (!latest.objects().hasNone()) {
            Stream<Leftovers> earlier = Stream.ofNullable(transition.observation.control())
                    .flatMap(control -> control.finished().stream())
                    .flatMap(step -> Stream.of(step.leftovers()));
            Leftovers all = Stream.concat(earlier, Stream.of(latest)).reduce(Leftovers.NONE, Leftovers::plus);
            Notice warning = undeleted(Leftovers.of(all.objects(), latest.cause()));

            replace(
                    transition,
                    variant.isEmpty()
                            ? warning
                            : new Notice(
                                    warning.reason(),
                                    warning.message() + ". The last of them are in the cluster of variant " + variant));
        }
    }

    public static Notice undeleted(Leftovers left) {
        List<String> parts = new ArrayList<>();
        if (!left.topics().isEmpty()) {
            parts.add("topics " + list(left.topics()));
        }
        if (!left.groups().isEmpty()) {
            parts.add("groups " + list(left.groups()));
        }
        if (left.subjects() != null) {
            parts.add("subjects " + list(left.subjects()));
        }
        return Notice.of(
                Reason.CleanUpIncomplete,
                "Could not confirm the deletion of " + String.join(" and ", parts) + ". "
                        + requireNonNullElse(left.cause(), "Kafka was out of reach, or a worker may still be running")
                        + ". Delete what is left by hand; empty consumer groups also expire by themselves");
    }

    /** Returns true for a warning about leftovers, which must stay after its run until a user can have seen it. */
    public static boolean isLeftoverWarning(Notice warning) {
        return warning.is(Reason.CleanUpIncomplete) || warning.is(Reason.TopicsKept);
    }

    /** Replaces this run's warning of the same reason. An earlier run's stays, because it names other objects. */
    private static void replace(TransitionBuilder transition, Notice warning) {
        if (!transition.warnings.contains(warning)) {
            transition.warnings.removeIf(old -> old.reason().equals(warning.reason())
                    && old.message().contains(transition.run().id()));
            transition.warn(warning);
        }
    }

    /** Joins the names. A list that is too long is shortened to the names' common prefix, which has the run ID. */
    private static String list(List<String> names) {
        String joined = String.join(", ", names);
        if (joined.length() <= MAX_LIST_LENGTH) {
            return joined;
        }
        return names.get(0) + " to " + names.get(names.size() - 1) + " (all "
                + Decimals.exact(NameRanges.expand(names).size()) + " whose names start with "
                + names.get(0).substring(0, names.get(0).lastIndexOf("-s") + 1) + ")";
    }
}
