package io.kafkabench.core.check;

import io.kafkabench.api.status.Reason;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Warns of a latency threshold that the clients' own settings can break, however fast Kafka is. */
public final class ClientWaits {
    private ClientWaits() {}

    public static Stream<Finding> warnings(Workload workload, Connection connection, List<Threshold> thresholds) {
        long lingerMs =
                ClientConfig.of(workload.producers().config(), connection).number("linger.ms", 0);
        ClientConfig consumer = ClientConfig.of(workload.consumers().config(), connection);
        return Stream.concat(
                brokenBy(lingerMs, Set.of("ackLatency", "endToEndLatency"), workload, thresholds)
                        .map(rule -> new Finding(
                                Reason.LingerTooLong,
                                "linger.ms is " + lingerMs
                                        + ", so records whose batch does not fill can miss the threshold " + rule.text()
                                        + " while they wait in the producer",
                                "Lower linger.ms, or allow for it")),
                brokenBy(
                                consumer.fetchStaysOpen(workload) ? consumer.fetchMaxWaitMs() : 0,
                                Set.of("endToEndLatency"),
                                workload,
                                thresholds)
                        .map(rule -> new Finding(
                                Reason.FetchWaitTooLong,
                                "This load does not fill fetch.min.bytes, so records can miss the threshold "
                                        + rule.text() + " while a fetch waits for fetch.max.wait.ms, "
                                        + consumer.fetchMaxWaitMs(),
                                "Lower either setting, or allow for it")));
    }

    private static Stream<Threshold> brokenBy(
            long waitMs, Set<String> sections, Workload workload, List<Threshold> thresholds) {
        return thresholds.stream()
                .filter(rule -> workload.hasProducers()
                        && rule.isAbout(workload)
                        && sections.contains(rule.metric().section())
                        && rule.basis() == Threshold.Basis.None
                        && rule.comparison().holds(0, rule.value())
                        && waitMs >= Math.max(1, rule.value()))
                .limit(1);
    }
}
