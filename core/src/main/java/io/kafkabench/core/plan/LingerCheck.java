package io.kafkabench.core.plan;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.Connection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Warns of a latency threshold that the producers' own {@code linger.ms} can break, however fast Kafka is. */
final class LingerCheck {
    private LingerCheck() {}

    static Optional<Notice> warning(Workload workload, Connection connection, List<Threshold> thresholds) {
        long lingerMs =
                ClientConfig.of(workload.producers().config(), connection).number("linger.ms", 0);
        return thresholds.stream()
                .filter(rule -> workload.hasProducers()
                        && rule.isAbout(workload.name())
                        && Set.of("ackLatency", "endToEndLatency")
                                .contains(rule.metric().section())
                        && rule.basis() == Threshold.Basis.None
                        && rule.comparison().holds(0, rule.value())
                        && lingerMs >= Math.max(1, rule.value()))
                .findFirst()
                .map(rule -> Notice.of(
                        Reason.LingerTooLong,
                        "linger.ms is " + lingerMs + ", so records whose batch does not fill can miss the threshold "
                                + rule.text()
                                + " while they wait in the producer. Lower linger.ms, or allow for it"));
    }
}
