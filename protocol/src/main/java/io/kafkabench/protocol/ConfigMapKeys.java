package io.kafkabench.protocol;

/** The names under which documents are kept: ConfigMap keys in a cluster, file names in a local run. */
public final class ConfigMapKeys {
    public static final String CONTROL = "control.json";
    public static final String CLAIM = "claim";
    public static final String REPORT = "report.json";
    public static final String FINAL_REPORT = "final.json.gz";
    public static final String RESULT = "result.json.gz";

    /** The folders, under a worker's mounts, that hold one folder for each Secret and for each ConfigMap. */
    public static final String SECRETS = "secrets";

    public static final String CONFIG_MAPS = "configmaps";

    private ConfigMapKeys() {}
}
