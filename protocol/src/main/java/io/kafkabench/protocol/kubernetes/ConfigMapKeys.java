package io.kafkabench.protocol.kubernetes;

/** Names the documents of a run. The names are ConfigMap keys in a cluster, and file names in a local run. */
public final class ConfigMapKeys {
    public static final String CONTROL = "control.json";
    public static final String CLAIM = "claim";
    public static final String REPORT = "report.json";
    public static final String FINAL_REPORT = "final.json.gz";
    public static final String RESULT = "result.json.gz";

    /** These two folders, under a worker's mounts, hold one subfolder per Secret and one per ConfigMap. */
    public static final String SECRETS = "secrets";

    public static final String CONFIG_MAPS = "configmaps";

    /** In a pod, this environment variable lists the names of those that the benchmark has set. */
    public static final String OWN_VARIABLES = "KAFKABENCH_OWN_VARIABLES";

    private ConfigMapKeys() {}
}
