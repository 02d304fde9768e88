package io.kafkabench.cli.output;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.CrossZone;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.CostSpec;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.engine.batch.CompressionEstimate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Shows a monthly bill by part, with what each was worked out from, and what could be saved. */
record Bill(RunResult run, RunResult.Combination candidate, Results results, Cost cost) {
    private static final double WORTH_SAVING = 0.02;

    /** Returns the bill of the chosen candidate, or of the only one. */
    static Optional<Bill> of(RunResult run) {
        return run.combinations().stream()
                .filter(each -> run.combinations().size() == 1
                        || (run.status().choice() != null
                                && each.name().equals(run.status().choice().name())))
                .findFirst()
                .flatMap(each -> Optional.ofNullable(each.results())
                        .flatMap(results -> Optional.ofNullable(results.cost())
                                .filter(cost -> cost.brokersPerMonth() != null)
                                .map(cost -> new Bill(run, each, results, cost))));
    }

    Table table() {
        List<List<String>> rows = new ArrayList<>();
        BiConsumer<List<String>, @Nullable Double> add = (texts, amount) -> Optional.ofNullable(amount)
                .ifPresent(known -> rows.add(List.of(
                        texts.get(0),
                        Cells.number(known),
                        Cells.of(cost.perMonth(), total -> Decimals.percent(known / total)),
                        texts.get(1))));
        add.accept(List.of("brokers", "your hourly prices, for 730 hours"), cost.brokersPerMonth());
        add.accept(
                List.of("storage", "calculated from the measured bytes on the wire, the replicas and cost.retention"),
                cost.storagePerMonth());
        add.accept(
                List.of(
                        "traffic between zones",
                        "measured for producers and consumers, and calculated for replication"),
                cost.crossZonePerMonth());
        rows.add(List.of(
                "total",
                Cells.number(cost.perMonth()),
                "",
                cost.perMonth() == null
                        ? "not known, since the workers' zones and the brokers' racks do not match"
                        : "at "
                                + planned()
                                        .map(each -> each.spec().cost())
                                        .map(CostSpec::rate)
                                        .map(rate -> "a mean rate of " + rate)
                                        .orElse("the measured rate")));
        add.accept(
                List.of(
                        "follower fetching would save",
                        "set client.rack: \"{zone}\", and a rack-aware replica.selector.class on the brokers"),
                worthSaving(followerFetching()));
        add.accept(
                List.of("compression would save", "estimated for zstd, with batches of the measured size"),
                worthSaving(compression()));
        return new Table(
                List.of(
                        "Bill" + (candidate.name().isEmpty() ? "" : " of " + candidate.name()),
                        (cost.currency() == null ? "Per" : cost.currency() + " per") + " month",
                        "Share",
                        "From"),
                rows);
    }

    private @Nullable Double worthSaving(double amount) {
        return cost.perMonth() != null && amount >= WORTH_SAVING * cost.perMonth() ? amount : null;
    }

    /** It saves all of the consumers' traffic if every rack has a replica of every partition. */
    private double followerFetching() {
        CrossZone traffic = results.crossZone();
        Environment.ClusterShape cluster = candidate.cluster();
        if (traffic == null
                || cluster == null
                || cluster.zoneCrossings() == null
                || cluster.zoneCrossings() < cluster.racks().size() - 1
                || results.produce() == null) {
            return 0;
        }
        return requireNonNullElse(cost.crossZonePerMonth(), 0.0)
                * traffic.consumeBytesPerSecond()
                / (traffic.produceBytesPerSecond()
                        + traffic.consumeBytesPerSecond()
                        + cluster.zoneCrossings()
                                * requireNonNullElse(results.produce().wireBytesPerSecond(), 0.0));
    }

    /** Only generated records can be made again here. */
    private double compression() {
        Produce produce = results.produce();
        double byBytes =
                requireNonNullElse(cost.storagePerMonth(), 0.0) + requireNonNullElse(cost.crossZonePerMonth(), 0.0);
        if (byBytes == 0
                || produce == null
                || produce.recordsPerBatch() == null
                || requireNonNullElse(produce.compressionRatio(), 1.0) > 1.01) {
            return 0;
        }
        double perBatch = produce.recordsPerBatch();
        return planner()
                .flatMap(planner -> planned()
                        .map(each -> planner.previews().get(each.index()).plan().workloads()))
                .filter(all -> all.size() == 1)
                .map(all -> all.get(0).records())
                .filter(RecordPlan::sizesKnown)
                .map(records -> byBytes
                        * (1
                                - 1
                                        / new CompressionEstimate(
                                                        records,
                                                        (int) (perBatch * records.meanBytes()),
                                                        new Mounts(Path.of("")))
                                                .ratioOfBatch("zstd")))
                .orElse(0.0);
    }

    private Optional<RunPlanner> planner() {
        return Candidates.planner(run);
    }

    private Optional<Candidate> planned() {
        return planner().stream()
                .flatMap(planner -> planner.candidates().stream())
                .filter(each -> each.name().equals(candidate.name()))
                .findFirst();
    }
}
