package io.kafkabench.worker.brokers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.units.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps a bounded number of one page's scrapes, and turns them into metrics over the window. It is thread-safe. */
final class PageHistory {
    /** Scrapes that span less of the window than this do not describe it. */
    private static final double MIN_COVERAGE = 0.5;

    private static final double MAX_UNANSWERED_END = 0.1;

    /** In Kafka's percentiles, the weight of a request falls by this share each second. */
    private static final double PERCENTILE_DECAY = 0.015;

    private final int maxSnapshots;
    private final List<Snapshot> inWindow = new ArrayList<>();
    private @Nullable Snapshot first;
    private @Nullable Snapshot last;
    private double underReplicated;
    private boolean reset;
    private String failure = "";
    private boolean failedSinceLast;

    PageHistory(int maxSnapshots) {
        this.maxSnapshots = maxSnapshots;
    }

    /** Ignores a snapshot that is no newer than the last one. */
    synchronized void add(Snapshot snapshot) {
        if (!snapshot.isRecognized()) {
            failed("its page has no metrics of a known dialect");
            return;
        }
        if (last != null && snapshot.time <= last.time) {
            return;
        }
        first = requireNonNullElse(first, snapshot);
        last = snapshot;
        failedSinceLast = false;
        if (snapshot.time >= 0) {
            reset |= !inWindow.isEmpty() && snapshot.hasCounterBelow(inWindow.get(inWindow.size() - 1));
            underReplicated = Math.max(
                    underReplicated, snapshot.parts(Quantity.UnderReplicated).getOrDefault("", 0.0));

            inWindow.add(snapshot);
            if (inWindow.size() > maxSnapshots) {
                // Counters lose nothing but detail when a scrape between two others is dropped.
                inWindow.remove((int) IntStream.range(1, maxSnapshots)
                        .boxed()
                        .min(Comparator.comparingLong(i -> inWindow.get(i + 1).time - inWindow.get(i - 1).time))
                        .orElseThrow());
            }
        }
    }

    synchronized void failed(String why) {
        failure = why;
        failedSinceLast = true;
    }

    /** Says why the page gives no metrics for a window of this length, if it gives none. */
    synchronized Optional<String> problem(long windowNanos) {
        if (reset) {
            return Optional.of("its counters were reset, as by a restart");
        }
        // A broker that stops answering is often in trouble, which its earlier scrapes would hide.
        if (failedSinceLast && last != null && last.time < windowNanos * (1 - MAX_UNANSWERED_END)) {
            return Optional.of(failure);
        }
        if (inWindow.size() >= 2
                && inWindow.get(inWindow.size() - 1).time - inWindow.get(0).time >= windowNanos * MIN_COVERAGE) {
            return Optional.of("its page did not change during the window, so it is not current")
                    .filter(unused -> inWindow.get(0).hasSameValuesAs(inWindow.get(inWindow.size() - 1)));
        }
        return Optional.of(failure.isEmpty() ? "the window is too short for the time between its scrapes" : failure);
    }

    /** Call it only if there is no {@link #problem}. */
    synchronized Map<String, Double> metrics() {
        Snapshot end = inWindow.get(inWindow.size() - 1);
        Interval whole = new Interval(inWindow.get(0), end);
        Map<String, Double> metrics = whole.metrics();
        metrics.replace("underReplicatedPartitions", underReplicated);

        // A page without sums has only percentiles. The median will do if this step's requests far outweigh the older
        // ones.
        double older = requireNonNull(first).get(Quantity.ProduceCount, "");
        if (end.get(Quantity.ProduceCount, "") - older
                > 9 * older * Math.exp(-PERCENTILE_DECAY * whole.seconds() / 2)) {
            end.parts(Quantity.ProduceMedian)
                    .forEach((kind, median) ->
                            metrics.putIfAbsent(requireNonNull(Interval.REQUEST_TIMES.get(kind)), median));
        }
        return metrics;
    }

    /** Call it only if there is no {@link #problem}. */
    synchronized List<String> implausible() {
        return new Interval(inWindow.get(0), inWindow.get(inWindow.size() - 1)).implausible();
    }

    synchronized boolean isOfBroker() {
        return last != null && last.isOfBroker();
    }

    synchronized boolean isOfKafka() {
        return last != null && last.isOfKafka();
    }

    /** Leaves out an interval in which the counters were reset or stood still. */
    synchronized List<BrokerResult.Sample> series() {
        return IntStream.range(1, inWindow.size())
                .mapToObj(i -> new Interval(inWindow.get(i - 1), inWindow.get(i)))
                .filter(each ->
                        !each.to().hasCounterBelow(each.from()) && !each.to().hasSameValuesAs(each.from()))
                .map(each -> new BrokerResult.Sample(
                        Decimals.round(each.from().time / 1e9, 2), Decimals.round(each.seconds(), 2), each.metrics()))
                .toList();
    }
}
