package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.io.File;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.luaj.vm2.Globals;
import org.luaj.vm2.LuaTable;
import org.luaj.vm2.LuaValue;
import org.luaj.vm2.compiler.LuaC;

/** Tests how Flux, Helm and Argo CD read a real status of every phase. */
class GitOpsTest {
    private static final Map<String, ObjectNode> SEEN = new HashMap<>();

    @BeforeAll
    static void runThroughEveryPhase() {
        SimulatedCluster simulation = new SimulatedCluster();
        Runnable look = () -> simulation.all(StoredBenchmark.class).stream()
                .filter(it -> it.getStatus() != null)
                .forEach(it -> SEEN.putIfAbsent(it.getStatus().path("phase").asText(), Documents.JSON.valueToTree(it)));
        Map.of(
                        "passed",
                        "",
                        "failed",
                        "thresholds: ['ackLatency.p99Ms < 0.5']",
                        "error",
                        "duration: 0s",
                        "inconclusive",
                        "producers: {records: 1000000}")
                .forEach(simulation::apply);
        simulation.apply("edited", "concurrency: Allow, duration: 1m");
        simulation.apply("suspended", "concurrency: Allow, duration: 1m");
        for (int tick = 0; tick < 120; tick++) {
            if (tick == 10) {
                simulation.apply("edited", "concurrency: Allow");
                simulation.apply("suspended", "concurrency: Allow, duration: 1m, suspend: true");
            }
            simulation.tick();
            look.run();
        }
        SEEN.put("stale", SEEN.get("Passed").deepCopy());
        SEEN.get("stale").withObject("metadata").put("generation", 9);
        SEEN.put(
                "new",
                SEEN.get("Passed")
                        .deepCopy()
                        .set("status", JsonNodeFactory.instance.objectNode().put("observedGeneration", -1)));
    }

    @ParameterizedTest
    @CsvSource({
        "new, InProgress, Progressing",
        "stale, InProgress, Progressing",
        "Pending, InProgress, Progressing",
        "Queued, InProgress, Progressing",
        "Starting, InProgress, Progressing",
        "Running, InProgress, Progressing",
        "Passed, Current, Healthy",
        "Failed, Failed, Degraded",
        "Inconclusive, Failed, Degraded",
        "Error, Failed, Degraded",
        "Cancelled, Failed, Suspended"
    })
    void onlyAPassedRunIsHealthy(String state, String kstatus, String argo) throws IOException {
        assertThat(kstatus(SEEN.get(state))).isEqualTo(kstatus);
        assertThat(argo(SEEN.get(state))).isEqualTo(argo);
    }

    @Test
    void argoTakesNoStatusAsInProgress() throws IOException {
        assertThat(argo(SEEN.get("Passed").deepCopy().without("status"))).isEqualTo("Progressing");
    }

    private static String kstatus(JsonNode resource) {
        Set<String> holding = resource.at("/status/conditions")
                .valueStream()
                .filter(it -> it.get("status").asText().equals("True"))
                .map(it -> it.get("type").asText())
                .collect(Collectors.toSet());
        if (resource.at("/status/observedGeneration").asLong()
                        != resource.at("/metadata/generation").asLong()
                || holding.contains("Reconciling")) {
            return "InProgress";
        }
        return holding.contains("Stalled") ? "Failed" : holding.contains("Ready") ? "Current" : "InProgress";
    }

    /** Runs the health check without Lua's standard libraries, as Argo CD does. */
    private static String argo(JsonNode resource) throws IOException {
        Globals lua = new Globals();
        LuaC.install(lua);
        lua.set("obj", table(resource));
        return lua.load(new YAMLMapper()
                        .readTree(new File("../examples/gitops/argocd-health.yaml"))
                        .get("data")
                        .get("resource.customizations.health.kafkabench.io_KafkaBenchmark")
                        .asText())
                .call()
                .get("status")
                .tojstring();
    }

    private static LuaValue table(JsonNode node) {
        LuaTable table = new LuaTable();
        node.properties().forEach(field -> table.set(field.getKey(), table(field.getValue())));
        return node.isContainerNode()
                ? table
                : node.isNumber() ? LuaValue.valueOf(node.asDouble()) : LuaValue.valueOf(node.asText());
    }
}
