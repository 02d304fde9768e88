package io.kafkabench.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.kafkabench.api.status.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.kafkabench.core");

    @Test
    void coreHasNoClientAndNoInputOrOutput() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.fabric8.kubernetes.client..",
                        "org.apache.kafka..",
                        "java.nio.file..",
                        "java.net..",
                        "org.slf4j..")
                .check(CORE);
    }

    @Test
    void coreReadsNoClock() {
        noClasses()
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class)
                .check(CORE);
    }

    @Test
    void theTroubleshootingPageExplainsEveryReasonAndNoOther() throws IOException {
        assertThat(Pattern.compile("(?m)^\\| `(\\w+)`")
                        .matcher(Files.readString(Path.of("../docs/troubleshooting.md")))
                        .results()
                        .map(row -> row.group(1)))
                .containsExactlyInAnyOrder(
                        Arrays.stream(Reason.values()).map(Reason::name).toArray(String[]::new));
    }
}
