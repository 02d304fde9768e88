package io.kafkabench.cli.install;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.Release;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.Programs;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.core.spec.SpecIdentity;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the images from a checkout, and pushes them to a registry or leaves them as archives. */
record Images(
        Programs programs,
        Path checkout,
        List<Images.Image> wanted,
        List<String> architectures,
        @Nullable String baseImage,
        List<Path> jars) {
    static final Image OPERATOR = new Image("operator", "kafkabench-operator", "operator");
    static final Image WORKER = new Image("worker-image", "kafkabench-worker", "worker");
    static final Image DEMO = new Image("cli", "kafkabench-demo", "demoKafka");

    private static final Duration BUILD_TIMEOUT = Duration.ofMinutes(45);

    /** Docker also uses plain HTTP for a registry on this machine. Private addresses are added for clusters in a lab. */
    private static final Pattern LOCAL_REGISTRY = Pattern.compile(
            "(([\\w.-]+\\.)?localhost|(127|10)(\\.\\d+){3}|(192\\.168|172\\.(1[6-9]|2\\d|3[01]))(\\.\\d+){2})([:/].*)?");

    /** {@code chartValue} is the section of the chart's values that names the image. */
    record Image(String module, String name, String chartValue) {}

    /** Returns a tag that changes with the sources, so that nodes never keep an outdated image and a repeated install changes nothing. */
    String tag() throws IOException {
        StringBuilder sources =
                new StringBuilder(architectures + " " + baseImage + Files.readString(checkout.resolve("pom.xml")));
        for (Path jar : jars) {
            sources.append(SpecIdentity.digest(Files.readString(jar, StandardCharsets.ISO_8859_1)));
        }
        for (String module : List.of("api", "protocol", "core", "worker-image", "operator", "cli")) {
            try (Stream<Path> files = Files.walk(checkout.resolve(module + "/src/main"))) {
                sources.append(Files.readString(checkout.resolve(module + "/pom.xml")));
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    sources.append(checkout.relativize(file))
                            .append(SpecIdentity.digest(Files.readString(file, StandardCharsets.ISO_8859_1)));
                }
            }
        }
        return Release.VERSION + "-" + SpecIdentity.digest(sources.toString()).substring(0, 12);
    }

    Path archive(Image image) {
        return checkout.resolve(image.module() + "/target/jib-image.tar");
    }

    /** Pushes the images to the registry or, if there is none, writes their archives. */
    void build(@Nullable String registry, String tag) throws IOException {
        try (ScratchFolder added = ScratchFolder.create()) {
            for (int i = 0; i < jars.size(); i++) {
                Files.copy(jars.get(i), added.path().resolve(i + ".jar"));
            }
            build(registry, tag, added.path());
        }
    }

    private void build(@Nullable String registry, String tag, Path jarFolder) {
        List<String> command = new ArrayList<>(List.of(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--file",
                checkout.resolve("pom.xml").toString(),
                "-Pimages",
                "-Dquick",
                "-Dmaven.test.skip",
                "-pl",
                wanted.stream().map(Image::module).collect(joining(",")),
                "-am",
                "-Dimage.tag=" + tag,
                "-Djib.from.platforms="
                        + architectures.stream().map(each -> "linux/" + each).collect(joining(",")),
                "package"));
        if (!jars.isEmpty()) {
            command.add("-Dimage.jars=" + jarFolder);
        }
        if (baseImage != null) {
            command.add("-Dimage.base=" + baseImage);
        }
        if (registry != null) {
            command.addAll(List.of(
                    "-Dimage.goal=build",
                    "-Dimage.prefix=" + registry,
                    "-Djib.allowInsecureRegistries="
                            + LOCAL_REGISTRY.matcher(registry).matches(),
                    "-DsendCredentialsOverHttp="
                            + LOCAL_REGISTRY.matcher(registry).matches()));
        }
        Programs.Output output = programs.run(command, BUILD_TIMEOUT);
        if (output.code() != 0) {
            String cause = output.out()
                    .lines()
                    .filter(line -> line.contains("[ERROR]"))
                    .min(Comparator.comparing(line -> !line.contains("Failed to execute goal")))
                    .orElse(output.complaint());
            boolean push = registry != null
                    && cause.contains("jib-maven-plugin")
                    && output.out().contains(registry.split("/", -1)[0]);
            throw new CannotRunException((push
                            ? "The push to " + registry
                                    + " failed. Check the address, log in with 'docker login', and create the repositories if the registry needs that"
                            : "The images could not be built. If the base image cannot be pulled, name a copy of it with --base-image")
                    + ". Maven says: " + cause);
        }
    }
}
