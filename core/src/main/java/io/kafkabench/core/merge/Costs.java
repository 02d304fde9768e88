package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.CostBuilder;
import io.kafkabench.api.results.CrossZone;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.api.units.Rate;
import io.kafkabench.core.plan.Price;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Calculates the monthly bill from the user's prices and the measured traffic. A part that is priced and not known leaves the total unknown. */
public final class Costs {
    private static final double GIB = 1 << 30;
    private static final double SECONDS_PER_MONTH = Price.HOURS_PER_MONTH * 3600.0;

    private Costs() {}

    static Results addTo(StepMeasurement step, Price price) {
        Results totals = step.totals().results();
        if (totals.window() == null) {
            return totals;
        }
        double scale = scale(price, totals.produce());
        double brokers = price.perBrokerHour() == 0
                ? price.brokersPerMonth(0)
                : brokers(step).map(price::brokersPerMonth).orElse(Double.NaN);
        double storage = price.perGiBMonth() == 0
                ? 0
                : overWorkloads(step, each -> copied(each, cluster -> (double) cluster.replicationFactor()))
                        * scale
                        * Durations.seconds(price.retention())
                        / GIB
                        * price.perGiBMonth();
        double traffic = price.crossZonePerGiB() == 0
                ? 0
                : overWorkloads(step, Costs::crossing) * scale * SECONDS_PER_MONTH / GIB * price.crossZonePerGiB();
        return withRatios(
                ResultsBuilder.builder(totals)
                        .cost(CostBuilder.builder()
                                .perMonth(known(brokers + storage + traffic))
                                .brokersPerMonth(known(brokers))
                                .storagePerMonth(price.perGiBMonth() == 0 ? null : known(storage))
                                .crossZonePerMonth(price.crossZonePerGiB() == 0 ? null : known(traffic))
                                .build())
                        .build(),
                price);
    }

    /** Adds the metrics that relate the throughput to the bill, which the results must have already. */
    public static Results withRatios(Results results, Price price) {
        Cost bill = results.cost();
        if (bill == null) {
            return results;
        }
        Produce produce = results.produce();
        double records = produce != null
                ? produce.recordsPerSecond()
                : results.consume() != null ? results.consume().recordsPerSecond() : 0;
        double perMonth = requireNonNullElse(bill.perMonth(), Double.NaN);
        double perGiB = produce == null
                ? Double.NaN
                : perMonth / (produce.bytesPerSecond() * scale(price, produce) * SECONDS_PER_MONTH / GIB);
        return ResultsBuilder.builder(results)
                .cost(CostBuilder.builder(bill)
                        .currency(price.currency())
                        .recordsPerSecondPerHourlyCost(
                                records == 0 ? null : known(records / perMonth * Price.HOURS_PER_MONTH))
                        .perGiB(
                                Double.isFinite(perGiB)
                                        ? BigDecimal.valueOf(perGiB)
                                                .round(new MathContext(4))
                                                .doubleValue()
                                        : null)
                        .build())
                .build();
    }

    private static @Nullable Double known(double value) {
        return Double.isFinite(value) ? Decimals.round(value, 2) : null;
    }

    /** Returns the priced rate as a multiple of the measured one. */
    private static double scale(Price price, @Nullable Produce produce) {
        return price.rate() == null
                ? 1
                : produce == null
                        ? Double.NaN
                        : price.rate() instanceof Rate.Bytes bytes
                                ? bytes.perSecond() / produce.bytesPerSecond()
                                : ((Rate.Records) price.rate()).perSecond() / produce.recordsPerSecond();
    }

    /** Placements of several workloads take the same brokers first, so the largest holds them all. */
    private static Optional<Integer> brokers(StepMeasurement step) {
        return cluster(step.totals())
                .map(cluster -> step.plan().workloads().stream()
                        .map(each -> each.topics().placement())
                        .mapToInt(placement -> placement == null ? cluster.brokers() : placement.brokers())
                        .max()
                        .orElseThrow());
    }

    /** A workload that ran for a part of the window adds that part of its rate. */
    private static double overWorkloads(StepMeasurement step, ToDoubleFunction<Measurement> rate) {
        return step.workloads().stream()
                        .mapToDouble(each -> rate.applyAsDouble(each) * ResultsDraft.seconds(each.results()))
                        .sum()
                / ResultsDraft.seconds(step.totals().results());
    }

    /** Replication is priced for the whole cluster, even if the step left a broker out. */
    private static double crossing(Measurement workload) {
        CrossZone measured = workload.results().crossZone();
        return measured == null
                ? Double.NaN
                : measured.produceBytesPerSecond()
                        + measured.consumeBytesPerSecond()
                        + copied(workload, Environment.ClusterShape::zoneCrossings);
    }

    private static double copied(Measurement workload, Function<Environment.ClusterShape, @Nullable Double> copies) {
        Produce produce = workload.results().produce();
        return produce == null
                ? 0
                : requireNonNullElse(produce.wireBytesPerSecond(), Double.NaN)
                        * cluster(workload).map(copies).orElse(Double.NaN);
    }

    private static Optional<Environment.ClusterShape> cluster(Measurement measured) {
        return Optional.ofNullable(measured.environment()).map(Environment::cluster);
    }
}
