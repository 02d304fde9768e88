package io.kafkabench.operator.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobBuilder;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Drops the fields that the operator does not read before caching, so that many benchmarks take little memory. */
public final class CacheTransforms {
    /** A cached ConfigMap has this key in place of data that was too large. */
    public static final String NOT_CACHED = "not-cached";

    private static final int MAX_CACHED_REPORT = 32 * 1024;

    private CacheTransforms() {}

    public static StoredBenchmark benchmark(StoredBenchmark benchmark) {
        benchmark.getMetadata().setManagedFields(null);
        benchmark.getMetadata().setAnnotations(null);
        // The cache only has to tell whether an idle benchmark may have to run again.
        if (benchmark.getSpec() instanceof ObjectNode spec) {
            ObjectNode triggers = spec.objectNode();
            Stream.of("schedule", "rerunOn").filter(spec::hasNonNull).forEach(field -> triggers.put(field, true));
            benchmark.setSpec(triggers);
        }
        if (benchmark.getStatus() instanceof ObjectNode status) {
            status.retain("observedGeneration", "phase", "run", "results", "workloads", "capacity");
        }
        return benchmark;
    }

    /** Keeps only a report of the usual size. A larger one, and the final report, are read from the API server. */
    public static ConfigMap configMap(ConfigMap reportConfigMap) {
        Map<String, String> data = new HashMap<>(reportConfigMap.getData());
        data.keySet().retainAll(Set.of(ConfigMapKeys.CLAIM, ConfigMapKeys.REPORT));
        return new ConfigMapBuilder()
                .withMetadata(metadata(reportConfigMap))
                .withData(
                        data.values().stream().mapToInt(String::length).sum() <= MAX_CACHED_REPORT
                                ? data
                                : Map.of(NOT_CACHED, ""))
                .build();
    }

    public static Job job(Job job) {
        return new JobBuilder()
                .withMetadata(metadata(job))
                .withStatus(job.getStatus())
                .build();
    }

    public static Pod pod(Pod pod) {
        return new PodBuilder()
                .withMetadata(metadata(pod))
                .withNewSpec()
                .withNodeName(pod.getSpec() == null ? null : pod.getSpec().getNodeName())
                .endSpec()
                .withStatus(pod.getStatus())
                .build();
    }

    private static ObjectMeta metadata(HasMetadata object) {
        ObjectMeta meta = object.getMetadata();
        return new ObjectMetaBuilder()
                .withName(meta.getName())
                .withNamespace(meta.getNamespace())
                .withUid(meta.getUid())
                .withResourceVersion(meta.getResourceVersion())
                .withCreationTimestamp(meta.getCreationTimestamp())
                .withDeletionTimestamp(meta.getDeletionTimestamp())
                .withLabels(meta.getLabels())
                .addToAnnotations(Labels.BENCHMARK_NAME, meta.getAnnotations().getOrDefault(Labels.BENCHMARK_NAME, ""))
                .build();
    }
}
