package io.kafkabench.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Enforces the map of the code in CONTRIBUTING.md, in which a package may use only those listed above it. */
class ArchitectureTest {
    private static final String ROOT = "io.kafkabench.";
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.kafkabench");

    private static List<String> layers() throws IOException {
        return Pattern.compile("(?m)^\\| `((?:api|protocol|core|worker|operator|cli)[a-z.]*)` \\|")
                .matcher(Files.readString(Path.of("../CONTRIBUTING.md")).split("## Add a metric", -1)[0])
                .results()
                .map(row -> row.group(1))
                .toList();
    }

    /** The packages of the released API refer to each other, and count as one. */
    private static String layer(JavaClass type) {
        return type.getPackageName().substring(ROOT.length()).replaceFirst("^api\\..*", "api");
    }

    @Test
    void theMapListsEveryPackageOnce() throws IOException {
        assertThat(layers())
                .containsExactlyInAnyOrderElementsOf(
                        PRODUCT.stream().map(ArchitectureTest::layer).distinct().toList());
    }

    @Test
    void aPackageUsesOnlyThoseAboveIt() throws IOException {
        List<String> layers = layers();
        assertThat(PRODUCT.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                        .filter(use -> layers.indexOf(layer(use.getTargetClass()))
                                > layers.indexOf(layer(use.getOriginClass())))
                        .map(use -> use.getOriginClass().getName() + " uses "
                                + use.getTargetClass().getName())
                        .distinct())
                .isEmpty();
    }

    @Test
    void onlyAFewPackagesUseTheInternalsOfKafkasClient() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "..worker.engine.batch", "..worker.sampling", "..worker.sockets", "..cli.broker")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.kafka\\.(clients\\.[A-Z].*|.*\\.internals\\..*|common\\.(network|protocol|requests|message|record|compress|utils)\\..*)")
                .check(PRODUCT);
    }

    @Test
    void theWorkerKnowsTheProtocolAndNotThePlanner() {
        noClasses()
                .that()
                .resideInAPackage("io.kafkabench.worker..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.kafkabench.core..")
                .check(PRODUCT);
    }
}
