package io.kafkabench.protocol.kubernetes;

/** Names a run's Kubernetes objects. Every name fits in 63 characters and has no dots, for any benchmark name. */
public record RunNames(String benchmark, String runId) {
    private static final int MAX_PREFIX = 36;

    /** Returns the name of the control ConfigMap, and also of the run's service account, Role and RoleBinding. */
    public String control() {
        return benchmark
                        .substring(0, Math.min(benchmark.length(), MAX_PREFIX))
                        .replace('.', '-')
                        .replaceFirst("-+$", "")
                + "-" + runId;
    }

    /** Returns the name of a worker's Job and of its report ConfigMap. */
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
