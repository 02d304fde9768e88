package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class JavaExampleIT {
    @Test
    void createsABenchmarkAndReadsItsResult() {
        String servers = TestCluster.get().kafka.bootstrapServers();
        BenchmarkStatus status = JavaExample.run(new TestNamespace("java-api").name, servers);
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        assertThat(status.results().consume().records()).isEqualTo(200 * 5);
    }

    @Test
    void theManualShowsThisCode() throws IOException {
        String page = Files.readString(Path.of("../docs/java-api.md"));
        String shown = page.substring(page.indexOf("```java") + 7, page.lastIndexOf("```"));
        assertThat(Files.readString(Path.of("src/test/java/io/kafkabench/e2e/JavaExample.java")))
                .containsIgnoringWhitespaces(shown);
    }
}
