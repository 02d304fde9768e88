package io.kafkabench.cli.broker;

import io.kafkabench.worker.runtime.ParentProcess;
import kafka.Kafka;
import kafka.tools.StorageTool;

/** Formats an embedded broker's storage and runs Kafka. The arguments are its properties file and the cluster ID. */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] args) {
        ParentProcess.onExit(() -> Runtime.getRuntime().halt(1));
        run(args[0], args[1]);
    }

    static void run(String settingsFile, String clusterId) {
        String[] format = {"format", "--config", settingsFile, "--cluster-id=" + clusterId, "--ignore-formatted"};
        if (StorageTool.execute(format, System.out) != 0) {
            Runtime.getRuntime().halt(1);
        }
        BrokerMetrics.addCpuLimit();
        Kafka.main(new String[] {settingsFile});
    }
}
