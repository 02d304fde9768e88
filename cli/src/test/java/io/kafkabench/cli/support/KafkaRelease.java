package io.kafkabench.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;

/** Downloads a program from another release of Kafka, which needs a class path of its own. */
public final class KafkaRelease {
    private static final String POM =
            "<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>kafka</artifactId><version>1</version><dependencies><dependency><groupId>org.apache.kafka</groupId><artifactId>%s</artifactId><version>%s</version></dependency></dependencies></project>";

    private KafkaRelease() {}

    public static String classpath(Path folder, String artifact, String version) throws Exception {
        Path pom = Files.writeString(folder.resolve("pom.xml"), POM.formatted(artifact, version));
        Path classpath = folder.resolve("classpath");
        // Maven's local repository is not safe for two downloads of one file.
        synchronized (KafkaRelease.class) {
            Process maven = new ProcessBuilder(
                            "mvn",
                            "--batch-mode",
                            "--quiet",
                            "--file",
                            pom.toString(),
                            "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
                            "-Dmdep.outputFile=" + classpath)
                    .redirectErrorStream(true)
                    .start();
            String log = new String(maven.getInputStream().readAllBytes(), UTF_8);
            assertThat(maven.waitFor()).as(log).isZero();
        }
        return Files.readString(classpath);
    }
}
