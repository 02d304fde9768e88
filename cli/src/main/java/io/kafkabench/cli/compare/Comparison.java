package io.kafkabench.cli.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Cells;
import io.kafkabench.cli.output.Table;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.spec.SpecIdentity;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two results. The combinations of a sweep are paired by their parameters. */
public record Comparison(RunResult a, RunResult b) {
    /** Metrics that are left out so that the important changes stand out: minor statistics, and echoes of settings. */
    private static final Pattern MINOR = Pattern.compile(
            "window\\..*|clock\\..*|.*\\.(bytes|minMs|stdDevMs|p75Ms|p90Ms|p995Ms|p9999Ms|joinSeconds)|ackLatencyFromSend\\.(?!p50Ms|p99Ms).*");

    public record Pair(RunResult.Combination a, RunResult.Combination b) {}

    public List<Pair> pairs() {
        if (a.combinations().size() == 1 && b.combinations().size() == 1) {
            return List.of(new Pair(a.combinations().get(0), b.combinations().get(0)));
        }
        return a.combinations().stream()
                .flatMap(ours -> b.combinations().stream()
                        .filter(theirs -> theirs.parameters().equals(ours.parameters()))
                        .map(theirs -> new Pair(ours, theirs)))
                .toList();
    }

    public List<Table> tables() {
        List<Table> tables = new ArrayList<>(List.of(
                new Table(
                        List.of("Result", "Benchmark", "Run", "Finished", "Outcome"),
                        List.of(identity("A", a), identity("B", b))),
                settings()));
        pairs().forEach(pair -> tables.add(metrics(pair)));
        return tables.stream().filter(table -> !table.rows().isEmpty()).toList();
    }

    public String note() {
        List<Pair> pairs = pairs();
        int unpaired = a.combinations().size() + b.combinations().size() - 2 * pairs.size();
        return (unpaired > 0 ? unpaired + " combinations have no counterpart and are left out. " : "")
                + (pairs.stream()
                                .anyMatch(pair -> !pair.a().spread().isEmpty()
                                        && !pair.b().spread().isEmpty())
                        ? "Noise is judged from the repeats, by Welch's t-test at 95%."
                        : "To tell a change from noise, run both with repeat: 3 or more.");
    }

    private static List<String> identity(String label, RunResult run) {
        RunStatus its = run.status().run();
        return List.of(
                label,
                run.name(),
                Cells.of(its, RunStatus::id),
                Cells.of(
                        its == null ? null : its.completionTime(),
                        time -> time.truncatedTo(ChronoUnit.SECONDS).toString()),
                String.valueOf(run.status().phase()));
    }

    private Table settings() {
        return new Table(
                List.of("Setting", "A", "B"),
                SpecIdentity.differences(described(a), described(b)).stream()
                        .map(each -> List.of(
                                each.field(),
                                requireNonNullElse(each.before(), "-"),
                                requireNonNullElse(each.after(), "-")))
                        .toList());
    }

    /** Returns the spec with the versions and cluster details, which can differ between two runs of one spec. */
    private static JsonNode described(RunResult run) {
        ObjectNode all = ((ObjectNode) SpecIdentity.withoutEnv(run.spec())).without("rerun");
        run.steps().stream()
                .filter(step -> step.environment() != null)
                .findFirst()
                .ifPresent(step -> {
                    Environment environment = requireNonNull(step.environment());
                    all.set("versions", Documents.JSON.valueToTree(environment.versions()));
                    all.set("cluster", Documents.JSON.valueToTree(environment.cluster()));
                    if (step.workloads() == null) {
                        addEffective(all.putObject("effective"), environment);
                    }
                    Stream.ofNullable(step.workloads())
                            .flatMap(List::stream)
                            .forEach(each -> Optional.ofNullable(each.environment())
                                    .ifPresent(own -> addEffective(
                                            all.withObjectProperty("effective").putObject(each.name()), own)));
                });
        return all;
    }

    /** One setting can change another by implication, as acks=1 turns idempotence off. */
    private static void addEffective(ObjectNode into, Environment environment) {
        environment.producerSettings().forEach(into.putObject("producers")::put);
        environment.consumerSettings().forEach(into.putObject("consumers")::put);
    }

    private static Table metrics(Pair pair) {
        List<List<String>> rows = new ArrayList<>();
        addRows(
                rows,
                "",
                metric -> metric.valueIn(pair.a().results(), pair.a().capacity()),
                metric -> metric.valueIn(pair.b().results(), pair.b().capacity()),
                pair);
        Map<String, Results> before = RepeatMerger.perRepeat(pair.a().workloads(), 1);
        Map<String, Results> after = RepeatMerger.perRepeat(pair.b().workloads(), 1);
        Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .forEach(name -> addRows(
                        rows,
                        "workloads." + name + ".",
                        metric -> metric.valueIn(before.get(name), null),
                        metric -> metric.valueIn(after.get(name), null),
                        pair));
        return new Table(
                        List.of(
                                pair.a().name().isEmpty() ? "Metric" : pair.a().name(),
                                "A",
                                "B",
                                "Change",
                                "Against noise"),
                        rows)
                .withoutEmptyColumns();
    }

    private static void addRows(
            List<List<String>> rows,
            String prefix,
            Function<Metric, @Nullable Double> a,
            Function<Metric, @Nullable Double> b,
            Pair pair) {
        for (Metric metric : MetricCatalog.ALL) {
            Double before = a.apply(metric);
            Double after = b.apply(metric);
            if (!MINOR.matcher(metric.path()).matches() && (before != null || after != null)) {
                rows.add(List.of(
                        prefix + metric.path(),
                        Cells.number(before),
                        Cells.number(after),
                        change(before, after),
                        significance(pair, prefix + metric.path())));
            }
        }
    }

    private static String change(@Nullable Double before, @Nullable Double after) {
        if (before == null || after == null) {
            return "-";
        }
        if (before.equals(after)) {
            return "0%";
        }
        return before == 0
                ? "+" + Decimals.brief(after)
                : String.format(Locale.ROOT, "%+.1f%%", 100 * (after - before) / before);
    }

    private static String significance(Pair pair, String path) {
        Function<RunResult.Combination, Optional<Spread>> spread = side -> side.spread().stream()
                .filter(each -> each.metric().equals(path))
                .findFirst();
        return spread.apply(pair.a())
                .flatMap(ours ->
                        spread.apply(pair.b()).map(theirs -> WelchTTest.differ(ours, theirs) ? "beyond" : "within"))
                .orElse("");
    }
}
