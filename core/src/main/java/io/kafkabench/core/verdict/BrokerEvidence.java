package io.kafkabench.core.verdict;

import io.kafkabench.api.results.BrokerResult;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** Finds the brokers whose metrics stand out. */
record BrokerEvidence(List<BrokerResult> brokers) {
    /** Returns the broker with the highest value of a metric, if that value passes the test. */
    Optional<BrokerResult> highest(String metric, DoublePredicate test) {
        return having(metric)
                .max(Comparator.comparing(broker -> value(broker, metric)))
                .filter(broker -> test.test(value(broker, metric)));
    }

    Optional<BrokerResult> lowest(String metric, DoublePredicate test) {
        return having(metric)
                .min(Comparator.comparing(broker -> value(broker, metric)))
                .filter(broker -> test.test(value(broker, metric)));
    }

    Stream<BrokerResult> having(String metric) {
        return brokers.stream().filter(broker -> broker.metrics().containsKey(metric));
    }

    /** Returns the highest value of a metric among the other brokers, or NaN, which passes no test, if there is none. */
    double highestOfOthers(BrokerResult broker, String metric) {
        return having(metric)
                .filter(other -> other.id() != broker.id())
                .mapToDouble(other -> value(other, metric))
                .max()
                .orElse(Double.NaN);
    }

    /** Returns NaN, which passes no test, for a metric that was not measured. */
    static double value(BrokerResult broker, String metric) {
        return broker.metrics().getOrDefault(metric, Double.NaN);
    }

    boolean monitored() {
        return !brokers.isEmpty() && having("bytesInPerSecond").count() == brokers.size();
    }
}
