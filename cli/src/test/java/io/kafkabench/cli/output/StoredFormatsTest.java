package io.kafkabench.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.StoredPlans;
import io.kafkabench.core.spec.SpecIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what earlier releases stored. Each fixture, and each CSV file beside one, was written by a release of its format. */
class StoredFormatsTest {
    private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

    @TempDir
    Path folder;

    private static String text(String name) throws IOException {
        return name.endsWith(".gz")
                ? Documents.unpack(Files.readAllBytes(FORMAT_1.resolve(name)))
                : Files.readString(FORMAT_1.resolve(name));
    }

    private String report(String name, String format) throws IOException {
        return Cli.call("report", Files.writeString(folder.resolve("result.json"), text(name)), "-o", format)
                .printed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"result.json", "workloads.json.gz", "disruptions.json.gz", "search.json.gz"})
    void aResultFileOpensWholeAndInEveryFormat(String name) throws IOException {
        Comparator<JsonNode> sameValue = (a, b) ->
                a.equals(b) || (a.isNumber() && b.isNumber() && a.decimalValue().compareTo(b.decimalValue()) == 0)
                        ? 0
                        : 1;

        assertThat(Documents.parse(report(name, "json")).equals(sameValue, Documents.parse(text(name))))
                .isTrue();
        for (String format : List.of("table", "markdown", "html", "junit")) {
            assertThat(report(name, format))
                    .contains(Documents.parse(text(name)).path("name").asText());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"workloads", "disruptions", "search"})
    void theCsvKeepsEveryColumnAndValueInItsPlace(String name) throws IOException {
        assertThat(report(name + ".json.gz", "csv").lines().toList())
                .zipSatisfy(
                        text(name + ".csv").lines().toList(),
                        (now, then) -> assertThat(now.strip() + ",").startsWith(then.strip() + ","));
    }

    @ParameterizedTest
    @ValueSource(strings = {"result.json", "workloads.json.gz", "disruptions.json.gz"})
    void aSpecKeepsItsHashesAndItsStoredPlan(String name) throws IOException {
        RunResult run = Documents.read(text(name), RunResult.class);
        StepResult first = run.steps().get(0);

        assertThat(SpecIdentity.runHash(run.spec()))
                .isEqualTo(run.status().run().specHash());
        assertThat(SpecIdentity.workloadHash(run.spec()))
                .isEqualTo(run.status().history().get(0).workload());
        assertThat(Documents.parse(Documents.write(StoredPlans.of(new RunPlanner(run.spec(), first.runId())
                        .previews()
                        .get(0)
                        .plan()))))
                .isEqualTo(first.plan().json());
    }

    @Test
    void theResultConfigMapsAndTheResourceOpenWhole() throws IOException {
        for (var stored : Map.of("run.json.gz", RunResult.class, "step.json.gz", StepResult.class)
                .entrySet()) {
            String text = text(stored.getKey());
            assertThat(Documents.parse(Documents.write(Documents.read(text, stored.getValue()))))
                    .isEqualTo(Documents.parse(text));
        }
        assertThat(Cli.call("report", FORMAT_1.resolve("resource.yaml")).printed())
                .contains("10,000", "quickstart: Passed");
        assertThat(Cli.call("plan", FORMAT_1.resolve("resource.yaml")).printed())
                .contains("quickstart");
    }
}
