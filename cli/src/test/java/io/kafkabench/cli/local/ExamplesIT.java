package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.cli.input.BenchmarkFile;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.core.spec.SpecPaths;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every example with its own thresholds and all its sweep's values, changing only its size and its connection. */
@Tag("full")
@Isolated
class ExamplesIT {

    /** Those with disruptions need three brokers and minutes. The two DisruptionITs run them, or shorter forms of them. */
    static List<String> examples() throws IOException {
        return ExamplesTest.examples().stream()
                .filter(file -> !InputFiles.text(file).contains("disruptions:"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachExampleMeasuresItsThresholdsAndMissesNoneButThoseOnSpeed(String file) throws Exception {
        BenchmarkFile example = BenchmarkFile.read(file, null);
        ObjectNode spec = scaledDown(example.spec());
        if (spec.has("monitoring")) {
            spec.put("duration", "3s").setAll((ObjectNode)
                    YamlDocument.value("monitoring", "{" + TestRun.monitoring(TestKafka.get().cluster) + "}"));
        }
        RunResult run = new TestRun(spec.toString().replaceAll("^\\{|}$", ""))
                .configMap("random-records", example.data("ConfigMap", "random-records"))
                .result();

        List<ThresholdResult> evaluated = Stream.of(
                        run.steps().stream().flatMap(step -> step.thresholds().stream()),
                        run.combinations().stream().flatMap(each -> each.thresholds().stream()),
                        Stream.ofNullable(run.status().thresholds()).flatMap(List::stream))
                .flatMap(rules -> rules)
                .toList();
        List<String> missed = evaluated.stream()
                .filter(rule -> rule.outcome() == ThresholdResult.Outcome.Failed
                        || rule.outcome() == ThresholdResult.Outcome.Undecided)
                .map(ThresholdResult::rule)
                .toList();
        // The latency of a busy test machine is not the example's to promise.
        assertThat(missed).as(run.status().message()).allMatch(rule -> rule.contains("Latency."));
        assertThat(run.status().phase() == Phase.Passed || !missed.isEmpty())
                .as(run.status().message())
                .isTrue();
        spec.path("thresholds")
                .forEach(rule -> assertThat(evaluated)
                        .as(rule.asText())
                        .anyMatch(result -> result.rule().equals(rule.asText()) && result.measured() != null));
        assertThat(run.steps())
                .isNotEmpty()
                .allSatisfy(step -> assertThat(step.partitions().stream()
                                .mapToLong(StepResult.PartitionResult::produced)
                                .sum())
                        .isPositive());
    }

    private static ObjectNode scaledDown(ObjectNode spec) throws Exception {
        spec.remove(List.of("kafka", "warmup", "duration", "schedule", "timeZone", "repeat", "rerunOn"));
        spec.path("variants").forEach(variant -> {
            ((ObjectNode) variant).remove("kafka");
            if (variant.get("set") instanceof ObjectNode set) {
                set.remove("duration");
                set.properties()
                        .forEach(field -> field.setValue(
                                field.getKey().matches("(topic.partitions|connections.*|producers.rate)")
                                        ? IntNode.valueOf(5)
                                        : field.getValue()));
                set.findParents("groups").forEach(consumers -> ((ObjectNode) consumers).put("groups", 2));
                Optional.ofNullable((ObjectNode) set.get("backlog")).ifPresent(backlog -> backlog.put("records", 200));
            }
        });
        if (spec.has("choose") && !spec.has("search")) {
            spec.put("repeat", 1).put("maxRepeat", 3);
        } else if (spec.has("variants") && !spec.has("search")) {
            spec.put("repeat", 1);
        }
        if (spec.has("workloads")) {
            spec.put("duration", "3s");
            spec.get("workloads").forEach(workload -> scaleDownWorkload((ObjectNode) workload));
        }
        Map.of(
                        "/topic/partitions",
                        3,
                        "/topic/replicationFactor",
                        1,
                        "/producers/records",
                        200,
                        "/backlog/records",
                        200,
                        "/consumers/groups",
                        2,
                        "/consumers/perGroup",
                        2,
                        "/workers/count",
                        2)
                .forEach((pointer, most) -> shrink(spec, pointer, most));
        Stream.of("/producers/rate", "/producers/burst/rate").forEach(pointer -> shrink(spec, pointer, 200));
        if (spec.get("thresholds") instanceof ArrayNode rules) {
            // A rate that the smaller load cannot reach would be refused. The default thresholds still require the
            // whole load.
            List<String> scaled = rules.valueStream()
                    .map(rule -> rule.asText().replaceFirst("((?:PerSecond|value) >=) .*", "$1 1"))
                    .toList();
            rules.removeAll();
            scaled.forEach(rules::add);
        }
        if (spec.path("search").has("field")) {
            spec.withObject("search").put("min", 1).put("max", 2);
        } else if (spec.has("search")) {
            spec.put("duration", "4s").putObject("search").put("minRate", 1).put("maxRate", 2);
        }
        if (spec.at("/topic/placement") instanceof ObjectNode placement) {
            // PlacementIT has several brokers in zones.
            placement.removeAll().put("brokers", 1);
            spec.withObject("cost").remove("crossZonePerGiB");
        }
        if (spec.path("topic").has("existing")) {
            spec.withObject("topic").putArray("existing").add(TestKafka.get().newTopic(1));
        }
        if (spec.at("/records/sample") instanceof ObjectNode sample) {
            String topic = TestKafka.get().newTopic(1);
            try (var producer = TestKafka.get().producer()) {
                producer.send(new ProducerRecord<>(topic, new byte[100])).get();
            }
            sample.put("topic", topic);
        }
        if (spec.at("/consumers/source") instanceof ObjectNode source) {
            // PipelineIT has real pipelines. Here the consumers read the very topic that is written.
            source.removeAll().set("topics", spec.at("/topic/existing"));
            spec.put("drainTimeout", "2s");
        }
        if (spec.at("/topic/config") instanceof ObjectNode config) {
            config.remove("min.insync.replicas");
        }
        spec.path("phases").forEach(phase -> ((ObjectNode) phase).put("duration", "1s"));
        spec.path("sweep")
                .valueStream()
                .filter(axis -> axis.get("field").asText().matches(".*(replicationFactor|placement.brokers)"))
                .forEach(axis -> ((ArrayNode) axis.get("values")).removeAll().add(1));
        return spec;
    }

    private static void scaleDownWorkload(ObjectNode workload) {
        Stream.of("startAfter", "duration").filter(workload::has).forEach(field -> workload.put(field, "1s"));
        if (workload.path("producers").has("rate")) {
            workload.withObject("producers").put("rate", 100);
        }
        shrink(workload, "/topic/partitions", 3);
    }

    private static void shrink(ObjectNode spec, String pointer, int most) {
        if (spec.at(pointer).asLong() > most) {
            SpecPaths.set(spec, pointer.substring(1).replace('/', '.'), IntNode.valueOf(most));
        }
    }
}
