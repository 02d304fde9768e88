package io.kafkabench.cli.cluster;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.NamedContext;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.cli.input.ResultFiles;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.core.spec.Spelling;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select a cluster and a namespace. They work like kubectl's. */
public final class ClusterOptions {
    @Option(
            names = {"-n", "--namespace"},
            paramLabel = "NAME",
            description = "The benchmark's namespace. Default: the context's namespace.")
    @Nullable
    String namespace;

    @Option(names = "--context", paramLabel = "NAME", description = "The kubeconfig context. Default: the current one.")
    @Nullable
    String context;

    @Option(
            names = "--kubeconfig",
            paramLabel = "FILE",
            description = "The kubeconfig file. Default: KUBECONFIG, or ~/.kube/config.")
    @Nullable
    String kubeconfig;

    public Benchmarks connect() {
        if (kubeconfig != null && !new File(kubeconfig).isFile()) {
            throw new BadInputException("--kubeconfig " + kubeconfig + ": no such file");
        }
        if (kubeconfig != null) {
            System.setProperty(Config.KUBERNETES_KUBECONFIG_FILE, kubeconfig);
        }
        Config config;
        try {
            config = Config.autoConfigure(context);
        } catch (KubernetesClientException | IllegalArgumentException e) {
            throw new BadInputException("The kubeconfig cannot be read. Check it with 'kubectl config view'");
        }
        // Without these checks, the client would silently fall back to another context or to a default address.
        List<String> known = Stream.ofNullable(config.getContexts())
                .flatMap(List::stream)
                .map(NamedContext::getName)
                .toList();
        if (context != null && !known.contains(context)) {
            throw new BadInputException("--context " + context + ": the kubeconfig has no such context"
                    + (known.isEmpty() ? "" : "; " + Spelling.suggest(context, known)));
        } else if (config.getCurrentContext() == null && System.getenv("KUBERNETES_SERVICE_HOST") == null) {
            throw new BadInputException(
                    "There is no such file, and no kubeconfig with a current context was found to reach a cluster. Set --kubeconfig or --context");
        }
        config.setRequestRetryBackoffLimit(1);
        return new Benchmarks(
                new KubernetesClientBuilder().withConfig(config).build(),
                requireNonNullElse(namespace, requireNonNullElse(config.getNamespace(), "default")));
    }

    /** Reads the result from a file or, if the argument is not a file name, from the benchmark with that name. */
    public RunResult result(String nameOrFile, @Nullable String run) {
        if (nameOrFile.equals("-")
                || new File(nameOrFile).isFile()
                || !nameOrFile.matches(Syntax.OBJECT_NAME)
                || nameOrFile.matches(".*\\.(json|ya?ml|gz)")) {
            if (run != null) {
                throw new BadInputException(
                        "--run " + run + ": a file holds one run; give a benchmark's name to pick from its history");
            }
            return ResultFiles.read(nameOrFile);
        }
        try (Benchmarks benchmarks = connect()) {
            return benchmarks.result(nameOrFile, run);
        }
    }
}
