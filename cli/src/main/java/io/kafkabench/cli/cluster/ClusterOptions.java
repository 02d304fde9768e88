package io.kafkabench.cli.cluster;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.cli.input.ResultFiles;
import io.kafkabench.cli.output.RunHistory;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.Programs;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select a cluster and a namespace. They work like kubectl's. */
public final class ClusterOptions {
    @Option(
            names = {"-n", "--namespace"},
            paramLabel = "NAME",
            description = "The namespace. Default: the context's, or kafkabench for install.")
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

    Programs programs = Programs.onPath();

    public Benchmarks connect() {
        if (kubeconfig != null && !new File(kubeconfig).isFile()) {
            throw new BadInputException("--kubeconfig " + kubeconfig + ": no such file");
        }
        // In a pod, kubectl ignores the service account once it is given a request timeout.
        boolean inPod = kubeconfig == null
                && System.getenv("KUBECONFIG") == null
                && System.getenv("KUBERNETES_SERVICE_HOST") != null;
        ApiReader api = programs.find("kubectl").isPresent() && !inPod
                ? new KubectlReader(programs, options("--context"))
                : Fabric8Reader.connect(kubeconfig, context);
        String fromContext = api.defaultNamespace();
        if (namespace != null && !namespace.matches(Syntax.OBJECT_NAME)) {
            throw new BadInputException("--namespace " + namespace + ": not a valid name");
        }
        return new Benchmarks(api, requireNonNullElse(namespace, fromContext));
    }

    /** Returns these options for kubectl or Helm, which name the context's option differently. */
    public List<String> options(String contextOption) {
        return Stream.concat(
                        Stream.ofNullable(kubeconfig).map(file -> "--kubeconfig=" + file),
                        Stream.ofNullable(context).map(name -> contextOption + "=" + name))
                .toList();
    }

    public Optional<String> namespace() {
        return Optional.ofNullable(namespace);
    }

    /** Returns a benchmark's kept runs, from the cluster or from a file that holds its status. */
    public RunHistory history(String nameOrFile) {
        if (isFile(nameOrFile)) {
            RunResult saved = ResultFiles.read(nameOrFile);
            return RunHistory.of(saved.name(), saved.status(), entry -> Optional.empty());
        }
        try (Benchmarks benchmarks = connect()) {
            return benchmarks.history(nameOrFile);
        }
    }

    private static boolean isFile(String nameOrFile) {
        return nameOrFile.equals("-")
                || new File(nameOrFile).isFile()
                || !nameOrFile.matches(Syntax.OBJECT_NAME)
                || nameOrFile.matches(".*\\.(json|ya?ml|gz)");
    }

    /** Reads the result from a file or, if the argument is not a file name, from the benchmark with that name. */
    public RunResult result(String nameOrFile, @Nullable String run) {
        if (isFile(nameOrFile)) {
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
