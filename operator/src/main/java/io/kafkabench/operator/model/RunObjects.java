package io.kafkabench.operator.model;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.ServiceAccountBuilder;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.api.model.rbac.RoleBindingBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBuilder;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.report.Control;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.stream.IntStream;

/** Builds a run's ConfigMaps and Events, and its workers' ServiceAccount, Role and RoleBinding. */
public final class RunObjects {
    private RunObjects() {}

    public static ConfigMap control(Labels labels, Control control) {
        return new ConfigMapBuilder()
                .withMetadata(labels.metadata(labels.names().control(), Labels.Component.Control))
                .addToData(ConfigMapKeys.CONTROL, Documents.write(control))
                .build();
    }

    /** Workers may not create objects, so the operator creates each worker's report ConfigMap. */
    public static ConfigMap reportConfigMap(Labels labels, int worker) {
        return new ConfigMapBuilder()
                .withMetadata(labels.metadata(labels.names().worker(worker), Labels.Component.Worker))
                .build();
    }

    public static ConfigMap result(Labels labels, String name, Object document) {
        return new ConfigMapBuilder()
                .withMetadata(labels.metadata(name, Labels.Component.Result))
                .addToBinaryData(ConfigMapKeys.RESULT, Base64.getEncoder().encodeToString(Documents.pack(document)))
                .build();
    }

    public static ServiceAccount serviceAccount(Labels labels) {
        return new ServiceAccountBuilder()
                .withMetadata(labels.metadata(labels.names().control(), Labels.Component.Control))
                .build();
    }

    public static Role role(Labels labels, int workers) {
        return new RoleBuilder()
                .withMetadata(labels.metadata(labels.names().control(), Labels.Component.Control))
                .addNewRule()
                .withApiGroups("")
                .withResources("configmaps")
                .withResourceNames(labels.names().control())
                .withVerbs("get", "list", "watch")
                .endRule()
                .addNewRule()
                .withApiGroups("")
                .withResources("configmaps")
                .withResourceNames(IntStream.range(0, workers)
                        .mapToObj(labels.names()::worker)
                        .toList())
                .withVerbs("get", "patch")
                .endRule()
                .build();
    }

    public static RoleBinding roleBinding(Labels labels, String serviceAccount) {
        return new RoleBindingBuilder()
                .withMetadata(labels.metadata(labels.names().control(), Labels.Component.Control))
                .withNewRoleRef(
                        "rbac.authorization.k8s.io", "Role", labels.names().control())
                .addNewSubject()
                .withKind("ServiceAccount")
                .withName(serviceAccount)
                .withNamespace(labels.benchmark().namespace())
                .endSubject()
                .build();
    }

    /** The name is a hash of the content, so that recording the same Event twice creates only one. */
    public static Event event(Labels labels, Transition.Event event, Instant now) {
        Benchmark benchmark = labels.benchmark();
        String time = now.truncatedTo(ChronoUnit.SECONDS).toString();
        return new EventBuilder()
                .withNewMetadata()
                .withName(labels.names().control() + "."
                        + SpecIdentity.digest(event.toString()).substring(0, 12))
                .withNamespace(benchmark.namespace())
                .endMetadata()
                .withNewInvolvedObject()
                .withApiVersion(KafkaBenchmark.API_VERSION)
                .withKind(KafkaBenchmark.KIND)
                .withNamespace(benchmark.namespace())
                .withName(benchmark.name())
                .withUid(benchmark.uid())
                .endInvolvedObject()
                .withType(event.warning() ? "Warning" : "Normal")
                .withReason(event.notice().reason())
                .withMessage(event.notice().message())
                .withFirstTimestamp(time)
                .withLastTimestamp(time)
                .withCount(1)
                .withNewSource(Labels.MANAGER, null)
                .build();
    }
}
