package io.kafkabench.operator.model;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.AffinityBuilder;
import io.fabric8.kubernetes.api.model.NodeAffinity;
import io.fabric8.kubernetes.api.model.NodeSelector;
import io.fabric8.kubernetes.api.model.NodeSelectorRequirement;
import io.fabric8.kubernetes.api.model.NodeSelectorTerm;
import io.fabric8.kubernetes.api.model.PodAffinityTerm;
import io.fabric8.kubernetes.api.model.PodAffinityTermBuilder;
import io.fabric8.kubernetes.api.model.TopologySpreadConstraint;
import io.fabric8.kubernetes.api.model.WeightedPodAffinityTerm;
import io.kafkabench.api.spec.AntiAffinity;
import io.kafkabench.api.spec.WorkersSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the worker pods' affinity and topology spread, by adding the operator's rules to the user's. */
final class Placement {
    private Placement() {}

    private static final String ARCHITECTURE = "kubernetes.io/arch";

    /** Keeps pods on nodes that the image was built for. If those are not known, it prefers nodes like the operator's own. */
    static AffinityBuilder onSuitableNodes(WorkersSpec workers, List<String> architectures) {
        AffinityBuilder affinity = workers.affinity() == null
                ? new AffinityBuilder()
                : workers.affinity().edit();
        if (architectures.isEmpty()) {
            String own = System.getProperty("os.arch", "")
                    .replace("aarch64", "arm64")
                    .replace("x86_64", "amd64");
            return affinity.editOrNewNodeAffinity()
                    .addNewPreferredDuringSchedulingIgnoredDuringExecution()
                    .withWeight(1)
                    .withNewPreference()
                    .withMatchExpressions(new NodeSelectorRequirement(ARCHITECTURE, "In", List.of(own)))
                    .endPreference()
                    .endPreferredDuringSchedulingIgnoredDuringExecution()
                    .endNodeAffinity();
        }
        // A node must match any one term, so the requirement is added to each.
        List<NodeSelectorTerm> terms = Optional.ofNullable(affinity.buildNodeAffinity())
                .map(NodeAffinity::getRequiredDuringSchedulingIgnoredDuringExecution)
                .map(NodeSelector::getNodeSelectorTerms)
                .orElse(List.of(new NodeSelectorTerm()));
        return affinity.editOrNewNodeAffinity()
                .withRequiredDuringSchedulingIgnoredDuringExecution(new NodeSelector(terms.stream()
                        .map(term -> term.edit()
                                .addToMatchExpressions(new NodeSelectorRequirement(ARCHITECTURE, "In", architectures))
                                .build())
                        .toList()))
                .endNodeAffinity();
    }

    static Affinity affinity(WorkersSpec workers, List<String> architectures, Map<String, String> peers) {
        AffinityBuilder affinity = onSuitableNodes(workers, architectures);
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
