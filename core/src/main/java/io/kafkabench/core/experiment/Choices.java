package io.kafkabench.core.experiment;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.plan.Goal;
import java.util.List;
import java.util.stream.Stream;

/** Words the answer to {@code spec.choose}. */
final class Choices {
    private static final int MAX_TIES = 20;
    private static final int MAX_NAMED = 4;

    private Choices() {}

    /** {@code tied} are the candidates that passed and cannot be told from the best, which is the first. One that could not be compared might be better than all, so it is a tie too. */
    static Choice of(Goal goal, List<String> tied, String evidence, List<Conclusion.Outcome> all) {
        List<RunResult.Combination> limited = all.stream()
                .filter(Conclusion.Outcome::limited)
                .map(Conclusion.Outcome::result)
                .toList();
        List<String> ties = Stream.concat(tied.stream(), limited.stream().map(RunResult.Combination::name))
                .distinct()
                .toList();
        String unknown = limited.isEmpty()
                ? ""
                : ". Too little is known of "
                        + list(limited.stream().map(RunResult.Combination::name).toList())
                        + ", which may be better. See its steps and the warnings";
        String what = goal.word() + " " + goal.measure().path();
        long passed = all.stream()
                .filter(each -> each.result().verdict().phase() == Phase.Passed)
                .count();
        if (tied.isEmpty()) {
            return new Choice(
                    null,
                    List.of(),
                    passed == 0
                            ? "No candidate passed, so none is chosen"
                            : "The generator limited every candidate, so none is chosen. See the warnings");
        } else if (ties.size() == 1) {
            return new Choice(
                    tied.get(0),
                    List.of(),
                    "Choose " + tied.get(0)
                            + (passed == 1
                                    ? ", the only one that passed. Its "
                                            + goal.measure().path() + " is "
                                    : ". It has the " + what + ": ")
                            + evidence + unknown);
        }
        return new Choice(
                null,
                ties.stream().limit(MAX_TIES).toList(),
                "There is no clear winner" + (tied.size() > 1 ? ", since " + list(tied) + " cannot be told apart" : "")
                        + ". " + tied.get(0) + " looks best, with the " + what + ": " + evidence + unknown);
    }

    private static String list(List<String> names) {
        List<String> shown = names.stream()
                .limit(MAX_NAMED)
                .map(name -> name.contains(",") ? "(" + name + ")" : name)
                .toList();
        return shown.size() == 1
                ? shown.get(0)
                : names.size() > MAX_NAMED
                        ? String.join(", ", shown) + " and " + (names.size() - MAX_NAMED) + " more"
                        : String.join(", ", shown.subList(0, shown.size() - 1)) + " and " + shown.get(shown.size() - 1);
    }
}
