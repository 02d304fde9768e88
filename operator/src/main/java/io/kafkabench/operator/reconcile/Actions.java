package io.kafkabench.operator.reconcile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.operator.model.RunObjects;
import io.kafkabench.operator.model.WorkerPods;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.observe.RunObserver;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Control;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Carries out a transition's actions for one run. Each is idempotent, so it can be repeated after a crash. */
record Actions(Cluster cluster, Labels labels, RunStatus run, RunObserver observer, WorkerPolicy policy) {

    /** Kubernetes makes pods no faster than this anyway, and the next pass launches more. */
    private static final int LAUNCHED_PER_PASS = 20;

    void publish(Control control) {
        ConfigMap wanted = RunObjects.control(labels, control);
        Optional<ConfigMap> stored = observer.controlMap();
        if (stored.isEmpty()) {
            RefusedException.create(cluster, wanted);
        } else if (observer.control()
                .filter(current -> current.revision() == control.revision())
                .isEmpty()) {
            cluster.replace(stored.get().edit().withData(wanted.getData()).build());
        }
    }

    void launch(Control control, List<ObservedWorker> workers) {
        WorkerPods pods = pods(labels.benchmark().spec(), control.run());
        if (run.number() > 1) {
            Stream.of(Job.class, ConfigMap.class)
                    .forEach(type ->
                            cluster.prune(type, labels.benchmark().uid(), Labels.Component.Worker, Set.of(run.id())));
        }
        if (pods.needsServiceAccount()) {
            RefusedException.create(cluster, RunObjects.serviceAccount(labels));
        }
        RefusedException.create(cluster, RunObjects.role(labels, run.workers()));
        RefusedException.create(cluster, RunObjects.roleBinding(labels, pods.serviceAccount()));
        workers.stream()
                .filter(worker -> worker.presence() == ObservedWorker.Presence.Absent && isUnclaimed(worker.index()))
                .limit(LAUNCHED_PER_PASS)
                .forEach(worker -> RefusedException.create(cluster, pods.worker(worker.index())));
    }

    /**
     * A run's own service account is new and has no pull secrets, so its pods get those of the default account. On OpenShift,
     * they then need not wait for the new account's secret.
     */
    private WorkerPods pods(JsonNode json, RunPlan plan) {
        BenchmarkSpec spec = SpecReader.read(json);
        WorkerPods pods = new WorkerPods(labels, spec, plan, policy);
        try {
            List<String> inherited = !pods.needsServiceAccount()
                    ? List.of()
                    : cluster.read(ServiceAccount.class, "default").stream()
                            .flatMap(account -> account.getImagePullSecrets().stream())
                            .map(LocalObjectReference::getName)
                            .toList();
            return new WorkerPods(labels, spec, plan, policy.withPullSecrets(inherited));
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
                throw e;
            }
            return pods;
        }
    }

    private boolean isUnclaimed(int worker) {
        return RefusedException.create(cluster, RunObjects.reportConfigMap(labels, worker))
                || cluster.read(ConfigMap.class, labels.names().worker(worker))
                        .filter(reportConfigMap -> !reportConfigMap.getData().containsKey(ConfigMapKeys.CLAIM))
                        .isPresent();
    }

    void stop(List<ObservedWorker> workers) {
        workers.stream()
                .filter(worker -> !worker.gone())
                .forEach(worker -> cluster.delete(Job.class, labels.names().worker(worker.index())));
    }

    /** Creates the clean-up Job with the run's original connection, because the spec may have changed since. */
    void cleanUp() {
        Optional<JsonNode> unchanged = Optional.of(labels.benchmark().spec())
                .filter(spec -> run.specHash().equals(SpecIdentity.runHash(spec)));
        JsonNode started = observer.startedSpec()
                .or(() -> unchanged.filter(spec -> spec.findValue("strimzi") == null))
                .orElseThrow(() -> RefusedException.because("The run's connection is no longer known"));
        try {
            RunPlan plan =
                    observer.control().map(Control::run).orElseGet(() -> RunPlanner.forCleanUp(started, run.id()));
            // Only the resource's own spec has the workers' environment variables.
            RefusedException.create(
                    cluster,
                    pods(unchanged.orElse(started), plan)
                            .cleanUp(plan.target(run.variant()).connection(), requireNonNull(run.kafkaObjects())));
        } catch (InvalidSpecException e) {
            throw RefusedException.because(e.getMessage());
        }
    }

    /** Deletes the run's objects. A Job is kept for its log unless something, such as a sidecar, still runs in it. */
    void release(List<HistoryEntry> history) {
        IntStream.range(0, run.workers())
                .filter(worker -> !observer.finished(worker))
                .forEach(worker -> cluster.delete(Job.class, labels.names().worker(worker)));
        cluster.delete(Job.class, labels.names().cleanUp());
        Stream.of(RoleBinding.class, Role.class, ServiceAccount.class, ConfigMap.class)
                .forEach(type -> cluster.delete(type, labels.names().control()));
        if (run.number() > 1) {
            cluster.prune(
                    ConfigMap.class,
                    labels.benchmark().uid(),
                    Labels.Component.Result,
                    Stream.concat(Stream.of(run.id()), history.stream().map(HistoryEntry::id))
                            .collect(Collectors.toSet()));
        }
    }
}
