package io.kafkabench.core.verdict;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.metric.ThresholdParser;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the thresholds that every run has. A threshold of the user's own on the same thing replaces one. */
final class DefaultThresholds {
    static final double RATE_REACHED = 0.99;

    private record Default(String text, Set<String> replacedBy) {}

    static final String RATE = "produce.rateRatio";
    static final String UNREAD = "delivery.unread";

    private static final List<Default> ALL = List.of(
            new Default("produce.failed <= 0", Set.of("produce.failed")),
            new Default("delivery.lost <= 0", Set.of("delivery.lost")),
            new Default(
                    RATE + " >= " + Decimals.percent(RATE_REACHED),
                    Set.of(
                            RATE,
                            "produce.recordsPerSecond",
                            "produce.bytesPerSecond",
                            "produce.unsent",
                            "produce.failed")),
            new Default(UNREAD + " <= 0", Set.of(UNREAD)),
            new Default("connections.failed <= 0", Set.of("connections.failed")));

    private DefaultThresholds() {}

    /** A threshold on one workload replaces a default for that workload alone, and one on a phase replaces none. */
    static Stream<Threshold> beside(List<Threshold> own, Collection<String> workloads) {
        return ALL.stream()
                .flatMap(each -> {
                    List<Threshold> same = own.stream()
                            .filter(rule -> rule.phase() == null
                                    && each.replacedBy().contains(rule.metric().path()))
                            .toList();
                    return same.isEmpty()
                            ? Stream.of(each.text())
                            : workloads.stream()
                                    .filter(name -> same.stream()
                                            .noneMatch(rule -> rule.workload() == null || name.equals(rule.workload())))
                                    .map(name -> "workloads." + name + "." + each.text());
                })
                .map(ThresholdParser::parse);
    }
}
