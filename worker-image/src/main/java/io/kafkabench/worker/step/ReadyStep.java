package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Environment;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.engine.Clients;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.link.FleetLag;
import io.kafkabench.worker.link.Link;
import io.kafkabench.worker.topics.LogInspector;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A step whose clients are connected. {@code lag} and {@code shape} are worker 0's alone. */
record ReadyStep(
        Crew crew,
        StepContext context,
        Clients clients,
        LogInspector log,
        @Nullable Link link,
        @Nullable FleetLag lag,
        Environment.@Nullable ClusterShape shape) {

    String acks() {
        return context.settings().producerRecord(context.plan()).getOrDefault("acks", "");
    }

    /** The offset after this worker's last record in each partition. With acks=0 only the broker knows. */
    List<Long> ends() {
        boolean unconfirmed =
                clients.hasProducers() && context.plan().consumers().groups() > 0 && acks().equals("0");
        return (unconfirmed ? log.endsOnceStill() : Optional.<List<Long>>empty())
                .orElseGet(clients.tallies()::ackedEnds);
    }

    Environment environment(Map<String, Double> metrics) {
        ClientSettings settings = context.settings();
        return new Environment(
                crew.node(),
                Versions.all(),
                settings.producerRecord(context.plan()),
                settings.consumerRecord(context.plan(), context.recordBytes()),
                metrics,
                shape);
    }
}
