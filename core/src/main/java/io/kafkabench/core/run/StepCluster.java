package io.kafkabench.core.run;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.EnvironmentBuilder;
import io.kafkabench.api.results.EnvironmentClusterShapeBuilder;
import io.kafkabench.api.status.ClusterWatch;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.cluster.BrokerResources;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DisruptionAttempt;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Compares a step's brokers, as Kubernetes shows them when it ends, with those that the run began on. */
record StepCluster(TransitionBuilder transition, Control control) {
    /** Returns true if any of the run's clusters has been redefined, so that its steps no longer measure the same thing. */
    private boolean isRedefined() {
        ClusterWatch watch = transition.run().watch();
        return watch != null
                && isCurrent()
                && !watch.revision().equals(transition.clusters().revision());
    }

    /** An edited spec may name other clusters. */
    private boolean isCurrent() {
        return transition.run().specHash().equals(SpecIdentity.runHash(transition.benchmark.spec()));
    }

    private Optional<BrokerResources> brokers() {
        return transition.run().watch() == null || !isCurrent() || isRedefined()
                ? Optional.empty()
                : transition.clusters().of(control.step().target());
    }

    Optional<Ending> ending() {
        return isRedefined()
                ? Optional.of(Ending.of(
                        Phase.Inconclusive,
                        Reason.ClusterChanged,
                        "The cluster was changed during the run, so the results are those of neither the old one nor the new. "
                                + (Settling.followsCluster(transition.benchmark)
                                        ? "Another run follows"
                                        : "Change spec.rerun to run again")))
                : Optional.empty();
    }

    /** A broker may have crashed under the load, so a restart does not excuse a miss. */
    Optional<Finding> warning() {
        Instant start = control.signals().start();
        List<String> disrupted = DisruptionGate.attempts(control, transition.observation.workers()).stream()
                .filter(each -> each.state() == DisruptionAttempt.State.Done)
                .flatMap(each -> Stream.ofNullable(each.pod()))
                .toList();
        return isRedefined()
                ? Optional.of(new Finding(
                        Reason.ClusterChanged, "The resources that define the brokers were changed during the run"))
                : brokers()
                        .flatMap(brokers -> Stream.ofNullable(start)
                                .flatMap(brokers::restartedSince)
                                .filter(pod -> !disrupted.contains(pod))
                                .findFirst()
                                .map(pod -> "Pod " + pod + " restarted during the step, which the run did not cause")
                                .or(() -> brokers.rollouts()
                                        .changeUnderWay()
                                        .filter(any -> disrupted.isEmpty())
                                        .map(what -> "The brokers were being changed when the step ended: " + what)))
                        .map(what ->
                                new Finding(Reason.ClusterChanged, what, "Look at the brokers' Events, and run again"));
    }

    /** Adds what Kubernetes says of the brokers to what worker 0 saw. */
    Environment describe(Environment seen) {
        Environment.ClusterShape cluster = seen.cluster();
        return cluster == null
                ? seen
                : brokers()
                        .filter(brokers -> !brokers.rollouts().sets().isEmpty())
                        .map(brokers -> EnvironmentBuilder.builder(seen)
                                .cluster(EnvironmentClusterShapeBuilder.builder(cluster)
                                        .revision(brokers.revision())
                                        .pods(brokers.pods())
                                        .build())
                                .build())
                        .orElse(seen);
    }
}
