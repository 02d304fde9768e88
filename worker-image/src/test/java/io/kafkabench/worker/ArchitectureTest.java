package io.kafkabench.worker;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses WORKER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.kafkabench.worker");

    @Test
    void kafkasInternalsStayInOnePackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..worker.wire")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.kafka\\.(clients\\.[A-Z].*|common\\.(network|protocol|requests|message|record|compress|utils)\\..*)")
                .check(WORKER);
    }
}
