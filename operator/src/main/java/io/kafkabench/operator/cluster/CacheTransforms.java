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

/** Drops the fields that the operator does not read before caching, so that many benchmarks take little memory. */
public final class CacheTransforms {
    private CacheTransforms() {}

    public static StoredBenchmark benchmark(StoredBenchmark benchmark) {
        benchmark.getMetadata().setManagedFields(null);
        benchmark.getMetadata().setAnnotations(null);
        if (benchmark.getStatus() instanceof ObjectNode status) {
            status.retain("observedGeneration", "phase", "run", "results", "workloads", "capacity");
        }
        return benchmark;
    }

    /** Drops the final report, which is read from the API server when it is merged. */
    public static ConfigMap configMap(ConfigMap reportConfigMap) {
        return new ConfigMapBuilder()
                .withMetadata(metadata(reportConfigMap))
                .withData(reportConfigMap.getData())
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
