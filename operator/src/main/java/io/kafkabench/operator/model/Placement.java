package io.kafkabench.operator.model;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.AffinityBuilder;
import io.fabric8.kubernetes.api.model.PodAffinityTerm;
import io.fabric8.kubernetes.api.model.PodAffinityTermBuilder;
import io.fabric8.kubernetes.api.model.TopologySpreadConstraint;
import io.fabric8.kubernetes.api.model.WeightedPodAffinityTerm;
import io.kafkabench.api.spec.AntiAffinity;
import io.kafkabench.api.spec.WorkersSpec;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds the worker pods' affinity and topology spread, by adding the operator's rules to the user's. */
final class Placement {
    private Placement() {}

    static Affinity affinity(WorkersSpec workers, Map<String, String> peers) {
        AffinityBuilder affinity = workers.affinity() == null
                ? new AffinityBuilder()
                : workers.affinity().edit();
        PodAffinityTerm apart = new PodAffinityTermBuilder()
                .withTopologyKey("kubernetes.io/hostname")
                .withNewLabelSelector()
                .withMatchLabels(peers)
                .endLabelSelector()
                .build();
        return switch (requireNonNullElse(workers.antiAffinity(), AntiAffinity.Required)) {
            case Required ->
                affinity.editOrNewPodAntiAffinity()
                        .addToRequiredDuringSchedulingIgnoredDuringExecution(apart)
                        .endPodAntiAffinity()
                        .build();
            case Preferred ->
                affinity.editOrNewPodAntiAffinity()
                        .addToPreferredDuringSchedulingIgnoredDuringExecution(new WeightedPodAffinityTerm(apart, 100))
                        .endPodAntiAffinity()
                        .build();
            case None -> affinity.build();
        };
    }

    /** Gives the run's labels to a constraint that has no selector, because a user cannot know them in advance. */
    static List<TopologySpreadConstraint> spread(WorkersSpec workers, Map<String, String> peers) {
        return Stream.ofNullable(workers.topologySpreadConstraints())
                .flatMap(List::stream)
                .map(constraint -> constraint.getLabelSelector() != null
                        ? constraint
                        : constraint
                                .edit()
                                .withNewLabelSelector()
                                .withMatchLabels(peers)
                                .endLabelSelector()
                                .build())
                .toList();
    }
}
