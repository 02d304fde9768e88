package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Phase;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Measures the time that a run spends before, between and after its steps. It runs only with -Dit.test=Overhead. */
@Isolated
class Overhead {
    private static final int RUNS = 5;

    private final TestCluster cluster = TestCluster.get();
    private final Map<String, List<Double>> seconds = new LinkedHashMap<>();

    @Test
    void measure() throws Exception {
        for (int run = 0; run < RUNS; run++) {
            TestNamespace namespace = new TestNamespace("overhead-" + run);
            String resource =
                    namespace.resource("topic: {partitions: 12}, producers: {rate: 1000}, duration: 3s, repeat: 3");
            Instant applied = Instant.now();
            namespace.tryApply(resource).ok();
            Instant completed = namespace.finished().run().completionTime();
            RunResult result = Documents.read(
                    Shell.run(cluster.bin() + "/kafkabench report b -o json -n " + namespace.name), RunResult.class);
            assertThat(result.status().phase()).isEqualTo(Phase.Passed);

            // With no warm-up, a step's first record is due as its window opens.
            List<Window> windows =
                    result.steps().stream().map(step -> step.results().window()).toList();
            note("From apply to the first record", applied, windows.get(0).startTime());
            note("Between steps", windows.get(0).endTime(), windows.get(1).startTime());
            note("Between steps", windows.get(1).endTime(), windows.get(2).startTime());
            note("From the last window to the verdict", windows.get(2).endTime(), completed);
            namespace.cleanedUp();
        }
        seconds.forEach((span, all) -> System.out.println(
                span + ", in seconds: " + all.stream().sorted().toList()));
    }

    private void note(String span, Instant from, Instant to) {
        seconds.computeIfAbsent(span, unused -> new ArrayList<>())
                .add(Duration.between(from, to).toMillis() / 1e3);
    }
}
