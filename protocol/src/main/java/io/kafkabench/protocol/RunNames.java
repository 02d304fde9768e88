package io.kafkabench.protocol;

/** The names of one run's Kubernetes objects. Each fits in 63 characters and has no dots, whatever the benchmark is called. */
public record RunNames(String benchmark, String runId) {
    private static final int MAX_PREFIX = 36;

    /** Also the name of the run's service account, Role and RoleBinding. */
    public String control() {
        return benchmark
                        .substring(0, Math.min(benchmark.length(), MAX_PREFIX))
                        .replace('.', '-')
                        .replaceFirst("-+$", "")
                + "-" + runId;
    }

    /** A worker's Job, and its result ConfigMap. */
    public String worker(int index) {
        return control() + "-w" + index;
    }

    public String cleanUp() {
        return control() + "-clean-up";
    }

    public String result() {
        return control() + "-result";
    }

    public String step(int index) {
        return control() + "-step" + index;
    }
}
