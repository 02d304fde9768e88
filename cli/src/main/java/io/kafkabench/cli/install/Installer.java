package io.kafkabench.cli.install;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Installs or upgrades kafkabench in the cluster of a kubectl context. Each step can be repeated. {@code home} is a checkout or an unpacked release. */
public record Installer(Programs programs, Path home, ClusterOptions cluster, Consumer<String> progress) {
    public static final String DEFAULT_NAMESPACE = "kafkabench";

    private static final Duration TIMEOUT = Duration.ofMinutes(12);
    public static final List<String> SUPPORTED_ARCHITECTURES = List.of("amd64", "arm64");
    private static final Map<String, String> SOURCES = Map.of(
            "kubectl",
            "kubernetes.io",
            "helm",
            "helm.sh (version 3.14 or later)",
            "mvn",
            "maven.apache.org",
            "kind",
            "kind.sigs.k8s.io",
            "k3d",
            "k3d.io",
            "minikube",
            "minikube.sigs.k8s.io");

    /** {@code values} are further chart values, each as KEY=VALUE. With no {@code architectures}, the nodes' are used. If {@code published}, the registry has the images already. */
    public record Options(
            @Nullable String registry,
            boolean demo,
            @Nullable String baseImage,
            List<String> values,
            List<Path> jars,
            List<String> architectures,
            Optional<Duration> waitForRuns,
            boolean published) {}

    public void install(Options options) throws IOException {
        require(options.published() ? List.of("kubectl", "helm") : List.of("kubectl", "helm", "mvn"));
        String namespace = cluster.namespace().orElse(DEFAULT_NAMESPACE);
        String context = kubectl(
                        "No kubectl context is selected. Choose one with --context",
                        "config",
                        "view",
                        "--minify",
                        "--output=jsonpath={.current-context}")
                .strip();
        progress.accept("Installing kafkabench in the namespace " + namespace + " of the context " + context);

        // Every later command names this context, because the current one may change during the build.
        JsonNode nodes = Documents.JSON
                .readTree(kubectl(
                        "The cluster's nodes cannot be listed. Check that it is up, and that you are its administrator",
                        "get",
                        "nodes",
                        "--request-timeout=30s",
                        "--output=json",
                        "--context=" + context))
                .path("items");
        List<String> loader = options.registry() == null ? loader(context, nodes) : List.of();
        require(loader.stream().limit(1).toList());
        List<String> architectures = !options.architectures().isEmpty()
                ? options.architectures()
                : options.published()
                        ? SUPPORTED_ARCHITECTURES
                        : architectures(nodes)
                                .limit(loader.isEmpty() ? Long.MAX_VALUE : 1)
                                .toList();
        if (architectures.isEmpty()) {
            throw new CannotRunException(
                    "The cluster has no amd64 or arm64 node at present. If it adds nodes on demand, name their kind with --architecture");
        }

        boolean newDemo = options.demo() && !demoIsRunning(context, namespace);
        if (options.demo() && !newDemo) {
            progress.accept(
                    "The demo Kafka is running and keeps its image, since new pods would have none of its data");
        }
        Images images = new Images(
                programs,
                home,
                newDemo
                        ? List.of(Images.OPERATOR, Images.WORKER, Images.DEMO)
                        : List.of(Images.OPERATOR, Images.WORKER),
                architectures,
                options.baseImage(),
                options.jars());
        String tag = options.published() ? Release.VERSION : build(images, options.registry(), loader);
        options.waitForRuns().ifPresent(timeout -> awaitRuns(context, timeout));
        progress.accept("Applying the CRD and the chart, and waiting until the pods are ready");
        applyCrd(context, namespace);
        if (newDemo) {
            // A StatefulSet never replaces pods that are not ready, so those of a failed installation would stay
            // broken.
            kubectl(
                    "The demo Kafka's failed pods could not be removed",
                    "delete",
                    "statefulset",
                    "kafkabench-demo",
                    "--namespace=" + namespace,
                    "--ignore-not-found",
                    "--cascade=foreground",
                    "--context=" + context);
        }
        run(
                "The chart did not install, or its pods did not become ready. See 'kubectl -n " + namespace
                        + " describe pods'. For a private registry, add --set 'operator.imagePullSecrets[0].name=SECRET', and the same for worker and demoKafka",
                List.of(
                        "helm",
                        "upgrade",
                        "--install",
                        "kafkabench",
                        home.resolve("helm/kafkabench").toString(),
                        "--namespace=" + namespace,
                        "--create-namespace",
                        "--reset-then-reuse-values",
                        "--wait",
                        "--timeout=10m",
                        "--kube-context=" + context),
                Stream.concat(cluster.options("--kube-context").stream(), values(options, images, tag))
                        .toList());
    }

    /** Builds the images, gets them to where the nodes find them, and returns their tag. */
    private String build(Images images, @Nullable String registry, List<String> loader) throws IOException {
        String tag = images.tag();
        progress.accept("Building the images " + tag + " for " + String.join(" and ", images.architectures())
                + (loader.isEmpty() ? ", and pushing them to " + registry : ""));
        images.build(registry, tag);
        for (Images.Image image : loader.isEmpty() ? List.<Images.Image>of() : images.wanted()) {
            progress.accept("Loading " + image.name() + " into " + loader.get(0));
            run(
                    "The image could not be loaded. Use --registry instead",
                    loader,
                    List.of(images.archive(image).toString()));
            requireLoaded(loader, image.name() + ":" + tag);
        }
        return tag;
    }

    /** Helm refuses a CRD that someone else applied, unless it is marked as the release's. Its own option for that needs Helm 3.17. */
    private void applyCrd(String context, String namespace) {
        String failure = "The CRD could not be applied. This needs the rights of a cluster administrator";
        String crd = "--filename=" + home.resolve("helm/kafkabench/files/kafkabenchmarks.yaml");
        kubectl(
                failure,
                "apply",
                "--server-side",
                "--force-conflicts",
                "--field-manager=helm",
                crd,
                "--context=" + context);
        kubectl(
                failure,
                "patch",
                crd,
                "--type=merge",
                "--patch="
                        + Documents.write(Map.of(
                                "metadata",
                                Map.of(
                                        "labels",
                                        Map.of("app.kubernetes.io/managed-by", "Helm"),
                                        "annotations",
                                        Map.of(
                                                "meta.helm.sh/release-name",
                                                "kafkabench",
                                                "meta.helm.sh/release-namespace",
                                                namespace,
                                                "helm.sh/resource-policy",
                                                "keep")))),
                "--context=" + context);
    }

    private void awaitRuns(String context, Duration timeout) {
        String failure = "The running benchmarks cannot be listed";
        if (!kubectl(
                        failure,
                        "get",
                        "crd",
                        "kafkabenchmarks." + KafkaBenchmark.GROUP,
                        "--ignore-not-found",
                        "--output=name",
                        "--context=" + context)
                .isBlank()) {
            new RunningBenchmarks(
                            () -> kubectl(
                                    failure,
                                    "get",
                                    "kafkabenchmarks",
                                    "--all-namespaces",
                                    "--output=json",
                                    "--context=" + context),
                            progress)
                    .await(timeout);
        }
    }

    /** minikube only logs a failed load. So does k3d, except in its direct mode. */
    private void requireLoaded(List<String> loader, String image) {
        if (loader.get(0).equals("minikube")
                && !run(
                                "minikube's images could not be listed",
                                List.of("minikube", "image", "ls"),
                                loader.subList(3, loader.size()))
                        .contains(image)) {
            throw new CannotRunException(
                    "minikube did not load " + image + ". Check its disk space, or use --registry instead");
        }
    }

    private boolean demoIsRunning(String context, String namespace) {
        return kubectl(
                        "The demo Kafka cannot be looked up",
                        "get",
                        "statefulset",
                        "kafkabench-demo",
                        "--namespace=" + namespace,
                        "--ignore-not-found",
                        "--output=jsonpath={.status.readyReplicas}",
                        "--context=" + context)
                .strip()
                .matches("[1-9]");
    }

    private static Stream<String> values(Options options, Images images, String tag) {
        List<String> values =
                new ArrayList<>(List.of("architectures={" + String.join(",", images.architectures()) + "}"));
        for (Images.Image image : images.wanted()) {
            values.add(image.chartValue() + ".image.repository=" + requireNonNullElse(options.registry(), "localhost")
                    + "/" + image.name());
            values.add(image.chartValue() + ".image.tag=" + tag);
        }
        if (options.demo()) {
            values.add("demoKafka.enabled=true");
        }
        return Stream.concat(values.stream(), options.values().stream()).map(value -> "--set=" + value);
    }

    private static Stream<String> architectures(JsonNode nodes) {
        return SUPPORTED_ARCHITECTURES.stream()
                .filter(name -> nodes.valueStream()
                        .anyMatch(node -> node.at("/status/nodeInfo/architecture")
                                .asText()
                                .equals(name)));
    }

    /** Returns the command that loads an image archive into a local cluster. */
    private static List<String> loader(String context, JsonNode nodes) {
        JsonNode minikube = nodes.at("/0/metadata/labels").path("minikube.k8s.io/name");
        if (context.startsWith("kind-")) {
            return List.of("kind", "load", "image-archive", "--name=" + context.substring("kind-".length()));
        } else if (context.startsWith("k3d-")) {
            return List.of(
                    "k3d", "image", "import", "--mode=direct", "--cluster=" + context.substring("k3d-".length()));
        } else if (context.equals("minikube") || minikube.isTextual()) {
            return List.of("minikube", "image", "load", "--profile=" + minikube.asText(context));
        }
        throw new BadInputException(
                "The context " + context
                        + " is not a kind, k3d or minikube cluster, so its nodes need a registry to pull from. Name one with --registry");
    }

    private void require(List<String> names) {
        String missing = names.stream()
                .filter(name -> programs.find(name).isEmpty())
                .map(name -> name + " is not on the PATH. Install it from " + SOURCES.get(name))
                .collect(joining("\n"));
        if (!missing.isEmpty()) {
            throw new CannotRunException(missing);
        }
    }

    private String kubectl(String failure, String... arguments) {
        return run(
                failure,
                Stream.concat(Stream.of("kubectl"), cluster.options("--context").stream())
                        .toList(),
                List.of(arguments));
    }

    private String run(String failure, List<String> command, List<String> arguments) {
        Programs.Output output =
                programs.run(Stream.concat(command.stream(), arguments.stream()).toList(), TIMEOUT);
        if (output.code() != 0) {
            throw new CannotRunException(failure + ". " + command.get(0) + " says: " + output.complaint());
        }
        return output.out();
    }
}
