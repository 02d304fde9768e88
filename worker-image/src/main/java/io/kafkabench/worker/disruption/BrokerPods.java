package io.kafkabench.worker.disruption;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.authorization.v1.SelfSubjectAccessReview;
import io.fabric8.kubernetes.api.model.authorization.v1.SelfSubjectAccessReviewBuilder;
import io.fabric8.kubernetes.api.model.policy.v1.EvictionBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.protocol.plan.Target;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Evicts and deletes the pods of brokers, with the rights of the worker's own service account. */
public final class BrokerPods implements BrokerControl {
    /** An eviction gets this status while a budget does not allow it yet, and nothing was done. */
    private static final int TOO_MANY_REQUESTS = 429;

    private static final Duration UNANSWERED_TIMEOUT = Duration.ofSeconds(10);

    private final KubernetesClient client;
    private final String namespace;
    private final Map<String, String> selector;
    private final String serviceAccount;
    private final DisruptionLease lease;

    /** The name of each broker's pod, from the run's first step. A pod with another name is never touched. */
    private final Map<Integer, String> podNames = new ConcurrentHashMap<>();

    public BrokerPods(KubernetesClient client, BrokerPodsSpec pods, String serviceAccount, String runId) {
        this.client = client;
        this.namespace = requireNonNullElse(pods.namespace(), client.getNamespace());
        this.selector = pods.selector();
        this.serviceAccount = serviceAccount;
        this.lease = new DisruptionLease(client, namespace, runId);
    }

    @Override
    public void requireRights(Set<DisruptionAction> actions) {
        requireRight("list", "", "pods", null, null);
        requireRight("get", "", "pods", null, null);
        for (DisruptionAction action : actions) {
            boolean kill = action == DisruptionAction.Kill;
            requireRight(kill ? "delete" : "create", "", "pods", kill ? null : "eviction", null);
        }
        requireRight("create", "coordination.k8s.io", "leases", null, null);
        requireRight("update", "coordination.k8s.io", "leases", null, DisruptorRole.LEASE);
    }

    private void requireRight(
            String verb, String group, String resource, @Nullable String subresource, @Nullable String name) {
        SelfSubjectAccessReview review = new SelfSubjectAccessReviewBuilder()
                .withNewSpec()
                .withNewResourceAttributes()
                .withNamespace(namespace)
                .withVerb(verb)
                .withGroup(group)
                .withResource(resource)
                .withSubresource(subresource)
                .withName(name)
                .endResourceAttributes()
                .endSpec()
                .build();
        if (!Boolean.TRUE.equals(client.authorization()
                .v1()
                .selfSubjectAccessReview()
                .create(review)
                .getStatus()
                .getAllowed())) {
            throw new WorkerException(
                    Reason.DisruptionForbidden,
                    "The service account " + serviceAccount + " may not " + verb + " " + resource
                            + (subresource == null ? "" : "/" + subresource) + " in namespace " + namespace
                            + ", which a disruption needs. Grant it with: "
                            + DisruptorRole.fromEnvironment()
                                    .bindCommand(namespace, client.getNamespace(), serviceAccount));
        }
    }

    @Override
    public boolean reserve() {
        return lease.hold();
    }

    @Override
    public void identify(Collection<Node> brokers) {
        try {
            matcher()
                    .match(brokers.stream()
                            .filter(broker -> !podNames.containsKey(broker.id()))
                            .toList())
                    .forEach((id, pod) -> podNames.put(id, PodMatcher.name(pod)));
        } catch (RefusedException e) {
            throw new WorkerException(
                    Reason.BrokerPodNotFound,
                    "It is not certain which pod in namespace " + namespace + " is which broker: " + e.getMessage()
                            + ". Check kafka.brokerPods, and connect to a listener on which each broker advertises its own pod");
        }
    }

    @Override
    public Target find(Node broker) {
        if (!lease.hold()) {
            throw RefusedException.temporary(
                    "the run does not hold the Lease " + DisruptorRole.LEASE + " in namespace " + namespace);
        }
        try {
            PodMatcher matcher = matcher();
            matcher.pods().stream()
                    .filter(pod -> !PodMatcher.isReady(pod) && !hasEnded(pod))
                    .findFirst()
                    .ifPresent(pod -> {
                        throw RefusedException.temporary("pod " + PodMatcher.name(pod) + " is not ready");
                    });
            Rollouts.read(this::get, namespace, selector).changeUnderWay().ifPresent(change -> {
                throw RefusedException.temporary("someone else is changing the brokers: " + change);
            });
            Pod pod = matcher.match(broker);
            if (!PodMatcher.name(pod).equals(podNames.get(broker.id()))) {
                throw RefusedException.temporary("its address now leads to pod " + PodMatcher.name(pod)
                        + ", which was not this broker when the run began");
            }
            return new BrokerPod(
                    PodMatcher.name(pod),
                    pod.getMetadata().getUid(),
                    matcher.pods().stream()
                            .map(each -> each.getMetadata().getUid())
                            .collect(Collectors.toSet()));
        } catch (KubernetesClientException e) {
            throw e.getCode() == HttpURLConnection.HTTP_FORBIDDEN
                    ? RefusedException.permanent("it is not known whether someone else is changing the brokers: "
                            + explain(e) + ". Grant the role of the current chart")
                    : RefusedException.temporary("the pods could not be listed: " + explain(e));
        }
    }

    private Optional<JsonNode> get(String path) {
        return Optional.ofNullable(client.raw(path))
                .map(json -> client.getKubernetesSerialization().unmarshal(json, JsonNode.class));
    }

    private PodMatcher matcher() {
        return new PodMatcher(
                client.pods().inNamespace(namespace).withLabels(selector).list().getItems(), BrokerPods::resolve);
    }

    private static boolean hasEnded(Pod pod) {
        return pod.getStatus() != null && "Succeeded".equals(pod.getStatus().getPhase());
    }

    private static Set<InetAddress> resolve(String host) {
        try {
            return Set.copyOf(List.of(InetAddress.getAllByName(host)));
        } catch (UnknownHostException e) {
            return Set.of();
        }
    }

    private static String explain(KubernetesClientException e) {
        return e.getStatus() != null && e.getStatus().getMessage() != null
                ? e.getStatus().getMessage().replaceFirst("\\.$", "")
                : ErrorClassifier.message(e);
    }

    @Override
    public void close() {
        lease.close();
        client.close();
    }

    private final class BrokerPod implements Target {
        private final String name;
        private final String uid;
        private final Set<String> uidsBefore;

        BrokerPod(String name, String uid, Set<String> uidsBefore) {
            this.uidsBefore = uidsBefore;
            this.name = name;
            this.uid = uid;
        }

        @Override
        public String pod() {
            return name;
        }

        /** Strimzi's Drain Cleaner marks a pod for a later restart when it denies an eviction, but not in a dry run. */
        @Override
        public void rehearse(DisruptionAction action) {
            request(action, true);
        }

        @Override
        public void disrupt(DisruptionAction action) {
            request(action, false);
        }

        /** It makes the requests itself, because the client's own methods send no UID or hide why an eviction was refused. */
        private void request(DisruptionAction action, boolean dryRun) {
            String path = "/api/v1/namespaces/" + namespace + "/pods/" + name;
            DeleteOptionsBuilder options = new DeleteOptionsBuilder()
                    .withNewPreconditions()
                    .withUid(uid)
                    .endPreconditions()
                    .withDryRun(dryRun ? List.of("All") : List.of());
            try {
                String answer = switch (action) {
                    case Kill ->
                        client.raw(
                                path,
                                "DELETE",
                                options.withGracePeriodSeconds(0L).build());
                    case Restart, RollingRestart ->
                        client.raw(
                                path + "/eviction" + (dryRun ? "?dryRun=All" : ""),
                                "POST",
                                new EvictionBuilder()
                                        .withNewMetadata()
                                        .withNamespace(namespace)
                                        .withName(name)
                                        .endMetadata()
                                        .withDeleteOptions(options.build())
                                        .build());
                    case Freeze, Add -> throw RefusedException.permanent("a pod cannot be frozen");
                };
                if (answer == null) {
                    throw RefusedException.permanent("the pod was already gone");
                }
            } catch (KubernetesClientException e) {
                if (e.getCode() == TOO_MANY_REQUESTS || (dryRun && e.getCode() <= 0)) {
                    throw RefusedException.temporary("Kubernetes refused it: " + explain(e));
                }
                // A request that got no answer may have been carried out.
                if (dryRun
                        || !Waiter.UNSTOPPABLE.until(
                                this::isEnding,
                                Waiter.in(
                                        e.getCode() > 0 && e.getCode() < HttpURLConnection.HTTP_INTERNAL_ERROR
                                                ? Duration.ZERO
                                                : UNANSWERED_TIMEOUT),
                                Duration.ofSeconds(1))) {
                    throw RefusedException.permanent((e.getCode() > 0
                                    ? "Kubernetes refused it: "
                                    : "Kubernetes did not answer, and the pod was not seen to stop: ")
                            + explain(e));
                }
            }
        }

        private boolean isEnding() {
            try {
                return matcher().pods().stream()
                        .noneMatch(pod -> uid.equals(pod.getMetadata().getUid())
                                && pod.getMetadata().getDeletionTimestamp() == null);
            } catch (KubernetesClientException e) {
                return false;
            }
        }

        @Override
        public void restore() {}

        @Override
        public boolean hasStopped() {
            try {
                return matcher().pods().stream()
                        .noneMatch(pod -> uid.equals(pod.getMetadata().getUid()));
            } catch (KubernetesClientException e) {
                return false;
            }
        }

        /** A pod that was deleted with no grace is replaced at once, while its process may still run and answer for a moment. */
        @Override
        public boolean isBack() {
            try {
                return matcher().pods().stream()
                        .anyMatch(pod -> !uidsBefore.contains(pod.getMetadata().getUid()) && PodMatcher.isReady(pod));
            } catch (KubernetesClientException e) {
                return false;
            }
        }
    }
}
