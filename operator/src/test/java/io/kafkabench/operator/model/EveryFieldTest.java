package io.kafkabench.operator.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.spec.TlsSpec;
import io.kafkabench.api.spec.VariantSpec;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.schedule.NextRunTime;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.plan.RunPlan;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Shows that each field of the spec takes effect, by leaving it out of a spec that has it. The tests in cli show what the workers then do. */
class EveryFieldTest {
    /** These decide when a run happens or what it is compared with, which the tests in reconcile show. The others are replaced before planning, or valid only in a workload. */
    private static final String NOT_IN_A_PLAN =
            "suspend|rerun|rerunOn|historyLimit|concurrency|baseline\\..*|kafka\\.strimzi\\..*|.*\\.path|topic\\.of";

    private static List<JsonNode> specs() throws IOException {
        try (InputStream in = EveryFieldTest.class.getResourceAsStream("/every-field.yaml")) {
            return new YAMLMapper().readTree(in).valueStream().toList();
        }
    }

    private static Stream<String> fields(String prefix, Class<?> type) {
        return Arrays.stream(type.getRecordComponents()).flatMap(field -> {
            Class<?> held = field.getType() == List.class
                    ? (Class<?>) ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0]
                    : field.getType();
            // These hold sections that the spec also has at its top, and the same code plans both.
            boolean reused = type == WorkloadSpec.class
                    || type == VariantSpec.class
                    || (held == KafkaSpec.class && type != BenchmarkSpec.class)
                    || held == SecretKeyRef.class
                    || (held == TlsSpec.class && type != KafkaSpec.class);
            return held.isRecord() && !reused
                    ? fields(prefix + field.getName() + ".", held)
                    : Stream.of(prefix + field.getName());
        });
    }

    static Stream<String> fields() {
        return fields("", BenchmarkSpec.class).filter(field -> !field.matches(NOT_IN_A_PLAN));
    }

    private static JsonNode without(JsonNode spec, String field) {
        JsonNode copy = spec.deepCopy();
        List<JsonNode> holders = List.of(copy);
        String[] names = field.split("\\.", -1);
        for (String name : Arrays.copyOf(names, names.length - 1)) {
            holders = holders.stream()
                    .map(each -> each.path(name))
                    .flatMap(each -> each.isArray() ? each.valueStream() : Stream.of(each))
                    .toList();
        }
        holders.stream()
                .filter(JsonNode::isObject)
                .forEach(holder -> ((ObjectNode) holder).remove(names[names.length - 1]));
        return copy;
    }

    private static String effects(JsonNode spec) {
        RunPlanner planner = RunPlanner.preview(spec);
        RunPlan plan = planner.plan(0);
        Labels labels = new Labels(new Benchmark("default", "b", "uid", 1, false, spec, BenchmarkStatus.NONE), "run");
        return List.of(
                        plan,
                        planner.comparisons(),
                        planner.soaks(),
                        planner.previews().stream()
                                .map(step -> List.of(
                                        step.plan(),
                                        step.price(),
                                        planner.name(step.trial()).text(),
                                        step.thresholds().size(),
                                        planner.isSearch() ? planner.searchRange(step.candidate()) : ""))
                                .toList(),
                        Serialization.asJson(
                                new WorkerPods(labels, planner.spec(), plan, SimulatedCluster.POLICY).worker(0)),
                        RunQueue.key(spec, "default"),
                        String.valueOf(NextRunTime.of(spec, true, null, Instant.EPOCH)))
                .toString();
    }

    private static boolean matters(JsonNode spec, String field) {
        String with = effects(spec);
        try {
            return !effects(without(spec, field)).equals(with);
        } catch (InvalidSpecException e) {
            return true;
        }
    }

    @ParameterizedTest
    @MethodSource("fields")
    void leavingAFieldOutChangesTheRunOrIsRefused(String field) throws IOException {
        assertThat(specs())
                .filteredOn(spec -> !without(spec, field).equals(spec))
                .as("the specs in every-field.yaml that have %s", field)
                .isNotEmpty()
                .anyMatch(spec -> matters(spec, field));
    }
}
