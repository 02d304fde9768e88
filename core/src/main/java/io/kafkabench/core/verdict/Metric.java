package io.kafkabench.core.verdict;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.plan.StepPlan;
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

    /** True for counts of records gone wrong, which no slowness of the generator can excuse. */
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
        return name.equals("ratio") ? Unit.Ratio : Unit.Plain;
    }

    public @Nullable Double in(@Nullable Results results, @Nullable Capacity capacity) {
        Object holder = isCapacity() ? capacity : results;
        JsonNode value = holder == null
                ? NullNode.getInstance()
                : Documents.JSON.valueToTree(holder).at("/" + (isCapacity() ? name() : path.replace('.', '/')));
        return value.isNumber() ? value.asDouble() : null;
    }

    /** Why a step with this plan cannot measure the metric, if that is known beforehand. */
    public Optional<String> whyAbsent(StepPlan step, boolean search, boolean priced) {
        boolean consumes = step.consumers().groups() > 0;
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
