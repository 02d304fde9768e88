package io.kafkabench.worker.sockets;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.Finding;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Counts what became of the connections that a worker made beside the load. Not thread-safe. */
public final class ConnectionCounts {
    /** A thread that is busier than this delays its connections by itself. */
    private static final double BUSY = 0.7;

    private static final double RATE_REACHED = 0.9;

    /** A rate is judged only from this many connections on, since those at the window's edges may fall on either side. */
    private static final int ENOUGH_FOR_A_RATE = 20;

    enum Failure {
        NoPortOrFile("could not be made, because the worker had no free port or file"),
        Closed("were closed by a broker before its first answer"),
        NotAccepted("were left waiting by a broker before the load began"),
        Unanswered("had no answer within " + Durations.format(ConnectionPlan.TIMEOUT)),
        Refused("were refused before they reached a broker"),
        LoginRefused("failed in the TLS handshake or the login"),
        Dropped("were dropped while they were held");

        private final String text;

        Failure(String text) {
            this.text = text;
        }
    }

    final Histogram latency = Histograms.fine();
    private final Map<Failure, Long> failures = new EnumMap<>(Failure.class);
    long open;
    long dueInWindow;
    long answeredInWindow;
    double busyShare;

    void fail(Failure why) {
        failures.merge(why, 1L, Long::sum);
    }

    ConnectionCounts add(ConnectionCounts other) {
        latency.add(other.latency);
        other.failures.forEach((why, count) -> failures.merge(why, count, Long::sum));
        open += other.open;
        dueInWindow += other.dueInWindow;
        answeredInWindow += other.answeredInWindow;
        busyShare = Math.max(busyShare, other.busyShare);
        return this;
    }

    /** Returns the values by their paths in the catalog. Late answers from the warm-up never raise the rate above what was asked. */
    public Map<String, Double> metrics() {
        return Map.of(
                "connections.open",
                (double) open,
                "connections.perSecond",
                (double) Math.min(dueInWindow, answeredInWindow),
                "connections.failed",
                failures.values().stream().mapToDouble(Long::doubleValue).sum());
    }

    public Map<String, String> histograms() {
        return latency.getTotalCount() == 0 ? Map.of() : Map.of("connectLatency", Histograms.encode(latency));
    }

    public List<Finding> warnings() {
        String more = "Use more workers, or give them more CPU";
        return Stream.of(
                        describe(Failure.NoPortOrFile)
                                .map(text -> new Finding(Reason.GeneratorLimited, text, more))
                                .or(() -> Optional.of(new Finding(
                                                Reason.GeneratorLimited,
                                                "a worker's thread for connections was busy for "
                                                        + Decimals.percent(busyShare) + " of the time",
                                                more))
                                        .filter(busy -> busyShare >= BUSY)),
                        describe(Failure.Closed, Failure.NotAccepted)
                                .map(text -> new Finding(Reason.ConnectionLimit, text)),
                        describe(Failure.Unanswered)
                                .or(() -> Optional.of("the brokers took only "
                                                + Decimals.percent((double) answeredInWindow / Math.max(1, dueInWindow))
                                                + " of a worker's new connections within the window")
                                        .filter(slow -> failures.isEmpty()
                                                && dueInWindow >= ENOUGH_FOR_A_RATE
                                                && answeredInWindow < RATE_REACHED * dueInWindow))
                                .map(text -> new Finding(Reason.ConnectionsSlow, text)),
                        describe(Failure.Refused, Failure.LoginRefused, Failure.Dropped)
                                .map(text -> new Finding(
                                        Reason.ConnectionsFailed,
                                        text,
                                        "Look in the brokers' logs, and at any proxy or load balancer before them")))
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<String> describe(Failure... kinds) {
        return Arrays.stream(kinds)
                .filter(failures::containsKey)
                .map(why -> Decimals.count(failures.getOrDefault(why, 0L)) + " of a worker's connections " + why.text)
                .reduce((one, other) -> one + ", and " + other);
    }
}
