package io.kafkabench.cli.broker;

import io.kafkabench.worker.runtime.ParentProcess;
import kafka.Kafka;
import kafka.tools.StorageTool;

/** Formats an embedded broker's storage and runs Kafka. The arguments are its properties file and the cluster ID. */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] args) {
        ParentProcess.onExit(() -> Runtime.getRuntime().halt(1));
        String[] format = {"format", "--config", args[0], "--cluster-id=" + args[1], "--ignore-formatted"};
        if (StorageTool.execute(format, System.out) != 0) {
            Runtime.getRuntime().halt(1);
        }
        Kafka.main(new String[] {args[0]});
    }
}
