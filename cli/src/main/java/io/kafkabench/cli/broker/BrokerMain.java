package io.kafkabench.cli.broker;

import io.kafkabench.worker.ParentProcess;
import java.util.Arrays;
import java.util.stream.Stream;
import kafka.Kafka;
import kafka.tools.StorageTool;

/** One embedded broker's process: formats its storage and runs the real Kafka. Arguments: its properties file, the cluster ID, and any more for the formatter. */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] args) {
        ParentProcess.onExit(() -> Runtime.getRuntime().halt(1));
        String[] format = Stream.concat(
                        Stream.of("format", "--config", args[0], "--cluster-id=" + args[1]),
                        Arrays.stream(args).skip(2))
                .toArray(String[]::new);
        if (StorageTool.execute(format, System.out) != 0) {
            Runtime.getRuntime().halt(1);
        }
        Kafka.main(new String[] {args[0]});
    }
}
