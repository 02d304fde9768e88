package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Cost;
import io.kafkabench.api.spec.Outage;
import io.kafkabench.api.spec.PlacementSpec;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.Load;
import io.kafkabench.protocol.plan.Trial;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Looks for the cheapest candidate whose search passes. The cheap ones go first, and one that is certain to cost more than a pass is not searched. */
record Sizing(RunPlanner planner) {
    static Optional<Sizing> of(RunPlanner planner) {
        return planner.comparisons()
                .goal()
                .filter(goal -> goal.lowest() && goal.measure().path().matches("cost\\.(perMonth|brokersPerMonth)"))
                .map(goal -> new Sizing(planner));
    }

    Optional<Trial> next(List<SearchProgress> searches) {
        List<SearchProgress> passed =
                searches.stream().filter(each -> each.passed().isPresent()).toList();
        return searches.stream()
                .sorted(Comparator.comparingDouble((SearchProgress each) -> leastPerMonth(each.candidate()))
                        .thenComparingInt(each -> each.candidate().index()))
                .filter(each -> !each.steps().isEmpty()
                        || passed.stream().noneMatch(cheaper -> costsMore(each.candidate(), cheaper)))
                .flatMap(each -> each.next().stream())
                .findFirst();
    }

    private double leastPerMonth(Candidate candidate) {
        return planner.price(candidate)
                .orElseThrow()
                .brokersPerMonth(
                        placement(candidate).map(PlacementSpec::brokers).orElse(0));
    }

    private boolean costsMore(Candidate candidate, SearchProgress passed) {
        Function<Candidate, List<Object>> rest = each -> List.of(
                each.variant().index(),
                each.parameters().entrySet().stream()
                        .filter(value -> !value.getKey().endsWith("placement.brokers"))
                        .toList());
        return leastPerMonth(candidate)
                > (rest.apply(candidate).equals(rest.apply(passed.candidate()))
                        ? leastPerMonth(passed.candidate())
                        : passed.passed()
                                .map(Headline::cost)
                                .map(Cost::perMonth)
                                .orElse(Double.POSITIVE_INFINITY));
    }

    private static Optional<PlacementSpec> placement(Candidate candidate) {
        return Load.of(candidate.spec()).workloads().stream()
                .flatMap(each -> Stream.ofNullable(each.topic()))
                .flatMap(topic -> Stream.ofNullable(topic.placement()))
                .max(Comparator.comparing(PlacementSpec::brokers));
    }

    /** Words a choice that has a winner as the answer to how many brokers are needed, and what they cost. */
    Choice answer(Choice choice, List<Conclusion.Outcome> outcomes) {
        int skipped = planner.candidates().size() - outcomes.size();
        return outcomes.stream()
                .filter(each -> each.result().name().equals(choice.name()))
                .findFirst()
                .map(winner -> new Choice(
                        choice.name(),
                        choice.ties(),
                        "Choose " + choice.name() + ". " + carries(winner)
                                + bill(requireNonNull(
                                        requireNonNull(winner.result().results())
                                                .cost()))
                                + (skipped == 0
                                        ? ""
                                        : ". " + skipped
                                                + (skipped == 1 ? " dearer candidate was" : " dearer candidates were")
                                                + " not searched")))
                .orElse(choice);
    }

    private String carries(Conclusion.Outcome winner) {
        Capacity capacity = requireNonNull(winner.result().capacity());
        Optional<PlacementSpec> placement = placement(winner.candidate());
        return placement
                        .map(each -> each.brokers() + (each.brokers() == 1 ? " broker carries " : " brokers carry "))
                        .orElse("It carries ")
                + (capacity.lowerBound() ? "at least " : "")
                + (capacity.value() != null
                        ? Decimals.count(capacity.value()) + " "
                                + planner.searchedField().orElseThrow()
                        : Decimals.brief(requireNonNullElse(capacity.bytesPerSecond(), 0.0) / 1e6) + " MB/s")
                + switch (placement.map(PlacementSpec::without).orElse(Outage.None)) {
                    case None -> "";
                    case Broker -> " with one down";
                    case Zone -> " with a zone down";
                }
                + planner.thresholds().stream()
                        .filter(rule -> rule.metric().isCapacity()
                                && !rule.isRelative()
                                && !rule.isUpperBound()
                                && rule.value() > 0)
                        .flatMap(rule -> Stream.ofNullable(rule.metric().valueIn(null, capacity))
                                .map(value -> Math.round(100 * (value / rule.value() - 1))))
                        .min(Long::compare)
                        .map(spare -> ", " + Decimals.count(spare) + "% more than you need")
                        .orElse("");
    }

    private static String bill(Cost cost) {
        double total = requireNonNullElse(cost.perMonth(), requireNonNullElse(cost.brokersPerMonth(), 0.0));
        double storage = requireNonNullElse(cost.storagePerMonth(), 0.0);
        double traffic = requireNonNullElse(cost.crossZonePerMonth(), 0.0);
        return ", for " + Decimals.brief(total) + (cost.currency() == null ? "" : " " + cost.currency()) + " a month"
                + (cost.perMonth() == null
                        ? " for the brokers alone"
                        : storage + traffic == 0
                                ? ""
                                : ", of which " + (traffic >= storage ? "traffic between zones" : "storage") + " is "
                                        + Decimals.percent(Math.max(traffic, storage) / total));
    }
}
