package io.kafkabench.operator.model;

import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.Release;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.protocol.kubernetes.RunNames;
import java.util.Map;
import java.util.TreeMap;

/** Builds the labels and owner references of a run's objects. */
public record Labels(Benchmark benchmark, String runId) {
    public static final String DOMAIN = KafkaBenchmark.GROUP + "/";
    public static final String BENCHMARK_UID = DOMAIN + "benchmark-uid";
    public static final String RUN = DOMAIN + "run";
    public static final String WORKER = DOMAIN + "worker";
    public static final String COMPONENT = "app.kubernetes.io/component";
    public static final String MANAGED_BY = "app.kubernetes.io/managed-by";
    public static final String MANAGER = "kafkabench";

    /** The annotation holds the benchmark's full name. The label with this key is cut to 63 characters. */
    public static final String BENCHMARK_NAME = DOMAIN + "benchmark";

    private static final int MAX_VALUE = 63;

    public enum Component {
        Control("control"),
        Worker("worker"),
        CleanUp("clean-up"),
        Result("result");

        private final String label;

        Component(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    public RunNames names() {
        return new RunNames(benchmark.name(), runId);
    }

    Map<String, String> selector(Component component) {
        return Map.of(RUN, runId, COMPONENT, component.label());
    }

    Map<String, String> all(Component component) {
        String name = benchmark
                .name()
                .substring(0, Math.min(MAX_VALUE, benchmark.name().length()))
                .replaceFirst("[.-]+$", "");
        Map<String, String> labels = new TreeMap<>(selector(component));
        labels.putAll(Map.of(
                "app.kubernetes.io/name",
                MANAGER,
                "app.kubernetes.io/instance",
                name,
                "app.kubernetes.io/version",
                Release.VERSION,
                "app.kubernetes.io/part-of",
                MANAGER,
                MANAGED_BY,
                MANAGER,
                BENCHMARK_NAME,
                name,
                BENCHMARK_UID,
                benchmark.uid()));
        if (component == Component.CleanUp) {
            // Argo CD takes an object with this label and no owner for its own, and would prune it.
            labels.remove("app.kubernetes.io/instance");
        }
        return labels;
    }

    /** A clean-up Job has no owner, because it must survive a foreground deletion of the benchmark. */
    ObjectMeta metadata(String name, Component component) {
        ObjectMetaBuilder meta = new ObjectMetaBuilder()
                .withName(name)
                .withNamespace(benchmark.namespace())
                .withLabels(all(component))
                .addToAnnotations(BENCHMARK_NAME, benchmark.name());
        if (component != Component.CleanUp) {
            meta.addNewOwnerReference()
                    .withApiVersion(KafkaBenchmark.API_VERSION)
                    .withKind(KafkaBenchmark.KIND)
                    .withName(benchmark.name())
                    .withUid(benchmark.uid())
                    .withController(true)
                    .endOwnerReference();
        }
        return meta.build();
    }
}
