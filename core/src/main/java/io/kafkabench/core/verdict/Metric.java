package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Capacity;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A numeric path in the results. The set of them is read from the result types, so it is defined only there. */
public record Metric(String path) {
    public static final List<String> PATHS = Stream.concat(
                    numericPaths("", Results.class), Stream.of("capacity.recordsPerSecond", "capacity.bytesPerSecond"))
            .toList();

    public enum Unit {
        Millis,
        Seconds,
        Bytes,
        Ratio,
        /** A count of records that went wrong, which a threshold may give as a percentage. */
        Errors,
        Plain
    }

    public String section() {
        return path.substring(0, path.indexOf('.'));
    }

    public String name() {
        return path.substring(path.indexOf('.') + 1);
    }

    public boolean isCapacity() {
        return section().equals("capacity");
    }

    public boolean isLatency() {
        return section().contains("Latency");
    }

    /** True for counts of records that Kafka refused, lost, repeated or reordered. */
    public boolean isCorrectness() {
        return Set.of("produce.failed", "delivery.lost", "delivery.duplicated", "delivery.outOfOrder")
                .contains(path);
    }

    public Unit unit() {
        String name = name().toLowerCase(Locale.ROOT);
        if (name().endsWith("Ms")) {
            return Unit.Millis;
        }
        if (name.endsWith("seconds")) {
            return Unit.Seconds;
        }
        if (name.contains("bytes")) {
            return Unit.Bytes;
        }
        if (name.matches("failed|unsent|lost|duplicated|outoforder|unread")) {
            return Unit.Errors;
        }
        return name.equals("ratio") ? Unit.Ratio : Unit.Plain;
    }

    public @Nullable Double in(@Nullable Results results, @Nullable Capacity capacity) {
        Object holder = isCapacity() ? capacity : results;
        JsonNode value = holder == null
                ? NullNode.getInstance()
                : Documents.JSON.valueToTree(holder).at("/" + (isCapacity() ? name() : path.replace('.', '/')));
        return value.isNumber() ? value.asDouble() : null;
    }

    /** What a percentage of this count of errors is taken of: the records that were due, or the receipts that were owed. */
    public long population(Results results) {
        Produce produce = results.produce();
        Delivery delivery = results.delivery();
        if (section().equals("produce")) {
            return produce == null ? 0 : produce.records() + produce.failed() + produce.unsent();
        }
        long received = results.consume() == null ? 0 : results.consume().records();
        return delivery == null ? 0 : received + requireNonNullElse(delivery.lost(), 0L) + delivery.unread();
    }

    /** Why the metric cannot be measured with this {@code acks}, or where every topic is compacted. */
    public Optional<String> whyAbsent(String acks, boolean compacted) {
        boolean lost = path.equals("delivery.lost");
        if (acks.equals("0") && (lost || section().startsWith("ack") || path.equals("produce.longestStallMs"))) {
            return Optional.of("with acks=0 Kafka acknowledges nothing; use acks 1 or all");
        }
        return unless(!lost || !compacted, "loss cannot be told from compaction on a compacted topic");
    }

    /** Why a step with this plan cannot measure the metric, if that is known beforehand. */
    public Optional<String> whyAbsent(StepPlan step, boolean search, boolean priced) {
        boolean consumes = step.consumers().groups() > 0;
        if (path.startsWith("lag.drain") && step.producers().backpressure() != null) {
            return Optional.of("under backpressure lag rises and falls by design, so no drain is timed");
        } else if (name().startsWith("target")
                && step.timeline().spans().stream().anyMatch(span -> span.rate() == null)) {
            return Optional.of("an Unlimited rate has no target");
        } else if (path.equals("cost.perGiB") && !step.producesInWindow()) {
            return Optional.of("nothing is written in this test's window");
        }
        return switch (section()) {
            case "produce", "ackLatency", "ackLatencyFromSend" ->
                unless(step.producesInWindow(), "nothing is written in this test's window");
            case "consume" -> unless(consumes, "this test has no consumers");
            case "endToEndLatency" ->
                unless(
                        consumes && step.producesInWindow(),
                        "end-to-end latency needs records that are both written and read in the window");
            case "lag", "delivery" ->
                unless(consumes && !step.readOnly(), section() + " needs both producers and consumers");
            case "commitLatency" -> unless(step.producers().transaction() != null, "it needs producers.transaction");
            case "backpressure" -> unless(step.producers().backpressure() != null, "it needs producers.backpressure");
            case "cost" -> unless(priced, "it needs spec.cost");
            case "capacity" -> unless(search, "it needs spec.search");
            default -> Optional.empty();
        };
    }

    private static Optional<String> unless(boolean measured, String why) {
        return measured ? Optional.empty() : Optional.of(why);
    }

    private static Stream<String> numericPaths(String prefix, Class<?> type) {
        return Arrays.stream(type.getRecordComponents()).flatMap(field -> {
            if (field.getType().isRecord()) {
                return numericPaths(prefix + field.getName() + ".", field.getType());
            }
            return Set.of(long.class, double.class, Long.class, Double.class).contains(field.getType())
                    ? Stream.of(prefix + field.getName())
                    : Stream.empty();
        });
    }
}
