package io.kafkabench.cli.html;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.output.Cells;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.output.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Builds the report's last section, which shows what a reader needs to run the benchmark again. */
final class ReproduceSection {
    private ReproduceSection() {}

    /** Returns the section's template data. It shows the settings and workers of {@code step}, if any step ran. */
    static Map<String, Object> of(RunResult run, Optional<StepResult> step) {
        return Map.of(
                "yaml",
                ResourceFormat.yaml(ResourceFormat.resource(run.name(), run.spec())),
                "setting",
                PageParts.pairs(step.map(ReproduceSection::setting).orElse(Map.of())),
                "workers",
                PageParts.tables(step.stream().map(ReproduceSection::workers)));
    }

    private static Map<String, String> setting(StepResult step) {
        Map<String, String> setting =
                new LinkedHashMap<>(Map.of("Engine", step.engine().name()));
        Function<Map<String, String>, String> inline = map ->
                new TreeMap<>(map).entrySet().stream().map(Object::toString).collect(joining(", "));
        Optional.ofNullable(step.environment()).ifPresent(environment -> {
            Optional.ofNullable(environment.cluster()).ifPresent(cluster -> {
                setting.put(
                        "Cluster",
                        "brokers=" + cluster.brokers() + (cluster.racks().isEmpty() ? "" : ", racks=" + cluster.racks())
                                + ", id=" + cluster.id());
                setting.put(
                        "Topic",
                        "replicas=" + cluster.replicationFactor() + ", " + inline.apply(cluster.topicSettings()));
            });
            setting.put("Producers", inline.apply(environment.producerSettings()));
            setting.put("Consumers", inline.apply(environment.consumerSettings()));
            setting.put("Versions", inline.apply(environment.versions()));
        });
        setting.values().removeIf(String::isEmpty);
        return setting;
    }

    private static Table workers(StepResult step) {
        return new Table(
                        List.of(
                                "Worker",
                                "Node",
                                "Zone",
                                "Produced",
                                "Consumed",
                                "CPUs used",
                                "Longest GC",
                                "Peak heap"),
                        step.workers().stream()
                                .map(worker -> List.of(
                                        Integer.toString(worker.index()),
                                        Cells.of(worker.node(), node -> node),
                                        Cells.of(worker.zone(), zone -> zone),
                                        Cells.count(worker.produced()),
                                        Cells.count(worker.consumed()),
                                        Cells.of(worker.generator(), it -> Cells.number(it.cpuCores())),
                                        Cells.of(worker.generator(), it -> it.longestGcMs() + "ms"),
                                        Cells.of(
                                                worker.generator(),
                                                it -> ByteSizes.brief((double) it.peakHeapBytes()))))
                                .toList())
                .withoutEmptyColumns();
    }
}
