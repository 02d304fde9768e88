package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Capacity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes one number in the results. {@link MetricCatalog} lists them all.
 *
 * @param path where it stands under {@code status.results}, and its name in thresholds, CSV and comparisons
 * @param requires what a step must have for it to be measured
 * @param prometheusName its name after {@code kafkabench_}, if the operator exports it
 */
public record Metric(
        String path,
        Unit unit,
        OverWorkers overWorkers,
        OverRepeats overRepeats,
        Blame blame,
        List<Requirement> requires,
        String description,
        @Nullable String prometheusName) {
    /** Decides which units a threshold may give its value in. */
    public enum Unit {
        Milliseconds,
        Seconds,
        Bytes,
        Ratio,
        /** It counts records that went wrong, and a threshold may give it as a percentage of all records. */
        Errors,
        Number
    }

    /** Says how the values that workers report become one. */
    public enum OverWorkers {
        Sum,
        Max,
        /** Each worker reports a total for the window, and their sum is divided by its length. */
        PerSecond,
        /** It is read from the workers' merged histograms. */
        Histogram,
        /** No worker reports it. The merge works it out from other parts of the reports. */
        Derived
    }

    /** Says how the values of repeated steps become one. */
    public enum OverRepeats {
        Sum,
        Max,
        /** Each repeat is weighted by the length of its window. */
        Mean,
        Histogram,
        Derived
    }

    /** Says when an overloaded generator, and not Kafka, may be why a threshold on the metric was missed. */
    public enum Blame {
        /** It never may. The metric counts records that Kafka lost, repeated or reordered. */
        Correctness,
        /** It may only if the sends expired in the producer's own queue. */
        FailedSends,
        /** It may if the best sample met the threshold. */
        Latency,
        /** It may if the load fell short of its rate. */
        Throughput,
        /** It always may. */
        Delay,
        /** It never may, since the metric does not depend on the generator's speed. */
        Independent
    }

    /** Names something that a step needs in order to measure a metric. */
    public enum Requirement {
        Writes("nothing is written in this test's window"),
        Consumers("this test has no consumers"),
        Producers("it needs both producers and consumers"),
        Acks("with acks=0 Kafka acknowledges nothing; use acks 1 or all"),
        NoCompaction("loss cannot be told from compaction on a compacted topic"),
        FixedRate("an Unlimited rate has no target"),
        Transactions("it needs producers.transaction"),
        Backpressure("it needs producers.backpressure"),
        NoBackpressure("under backpressure lag rises and falls by design, so no drain is timed"),
        Cost("it needs spec.cost"),
        Search("it needs spec.search");

        private final String whyAbsent;

        Requirement(String whyAbsent) {
            this.whyAbsent = whyAbsent;
        }
    }

    public String section() {
        return path.substring(0, path.indexOf('.'));
    }

    public String name() {
        return path.substring(path.indexOf('.') + 1);
    }

    /** Returns true for a metric of a whole search, which stands under {@code status.capacity}. */
    public boolean isCapacity() {
        return requires.contains(Requirement.Search);
    }

    public @Nullable Double in(@Nullable Results results, @Nullable Capacity capacity) {
        Object holder = isCapacity() ? capacity : results;
        JsonNode value = holder == null
                ? NullNode.getInstance()
                : Documents.JSON.valueToTree(holder).at("/" + (isCapacity() ? name() : path.replace('.', '/')));
        return value.isNumber() ? value.asDouble() : null;
    }

    /** Returns what a percentage of errors is taken of: the records that were due, or those that the groups were to receive. */
    public long population(Results results) {
        Produce produce = results.produce();
        Delivery delivery = results.delivery();
        if (!requires.contains(Requirement.Consumers)) {
            return produce == null ? 0 : produce.records() + produce.failed() + produce.unsent();
        }
        long received = results.consume() == null ? 0 : results.consume().records();
        return delivery == null ? 0 : received + requireNonNullElse(delivery.lost(), 0L) + delivery.unread();
    }

    /** Says why a step that lacks these things cannot measure the metric, if it cannot. */
    public Optional<String> whyAbsent(Set<Requirement> lacking) {
        return requires.stream()
                .filter(lacking::contains)
                .map(requirement -> requirement.whyAbsent)
                .findFirst();
    }

    Metric alsoRequires(Requirement... more) {
        return new Metric(
                path,
                unit,
                overWorkers,
                overRepeats,
                blame,
                Stream.concat(requires.stream(), Arrays.stream(more)).toList(),
                description,
                prometheusName);
    }

    Metric exportedAs(String name) {
        return new Metric(path, unit, overWorkers, overRepeats, blame, requires, description, name);
    }
}
