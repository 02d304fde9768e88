package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.Leftovers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Names what a run leaves in Kafka, on request or because it could not be deleted. Each warning covers all steps so far. */
public final class KafkaLeftovers {
    /** Longer lists would not fit a warning. */
    private static final int MAX_LIST_LENGTH = 240;

    private KafkaLeftovers() {}

    /** Call once the current step's topics may exist. */
    static void warnOfKeptTopics(TransitionBuilder transition, Control control) {
        List<String> latest = WorkingPlan.of(control).keptTopics();
        if (latest.isEmpty()) {
            return;
        }
        RunPlanner planner = RunPlanner.of(control);
        List<String> names = new ArrayList<>();
        for (int index = 0; index < control.finished().size(); index++) {
            Control.FinishedStep step = control.finished().get(index);
            names.addAll(
                    planner.step(index, step.combination(), step.rate()).plan().keptTopics());
        }
        names.addAll(latest);
        replace(
                transition,
                Notice.of(
                        Reason.TopicsKept,
                        "topic.keep leaves these topics in Kafka: " + list(names) + ". Delete them when you are done"));
    }

    /** {@code latest} is what the current step left. */
    static void warnOfUndeleted(TransitionBuilder transition, Leftovers latest) {
        if (!latest.objects().hasNone()) {
            Stream<Leftovers> earlier = Stream.ofNullable(transition.seen.control())
                    .flatMap(control -> control.finished().stream())
                    .flatMap(step -> Stream.ofNullable(step.leftovers()));
            List<Leftovers> all = Stream.concat(earlier, Stream.of(latest)).toList();
            replace(
                    transition,
                    undeleted(new Leftovers(
                            all.stream().flatMap(each -> each.topics().stream()).toList(),
                            all.stream().flatMap(each -> each.groups().stream()).toList(),
                            latest.cause())));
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
        return Notice.of(
                Reason.CleanUpIncomplete,
                "Could not confirm the deletion of " + String.join(" and ", parts) + ". "
                        + requireNonNullElse(left.cause(), "Kafka was out of reach, or a worker may still be running")
                        + ". Delete what is left by hand; empty groups also expire by themselves");
    }

    /** True for a warning that must outlive its run until somebody can have seen it. */
    public static boolean isAbout(Notice warning) {
        return warning.reason().equals(Reason.CleanUpIncomplete.name())
                || warning.reason().equals(Reason.TopicsKept.name());
    }

    /** A warning of an earlier run stays, since it names other objects. */
    private static void replace(TransitionBuilder transition, Notice warning) {
        if (!transition.warnings.contains(warning)) {
            transition.warnings.removeIf(old -> old.reason().equals(warning.reason())
                    && old.message().contains(transition.run().id()));
            transition.warn(warning);
        }
    }

    /** All of a run's names start with its ID, so their common start stands for a list that is too long. */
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
