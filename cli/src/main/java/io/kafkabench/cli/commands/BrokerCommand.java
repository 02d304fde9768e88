package io.kafkabench.cli.commands;

import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.Interruption;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs an embedded Kafka until it is interrupted. */
@Command(
        name = "broker",
        description =
                "Runs a real, temporary Kafka with a plaintext listener until it is interrupted. Prints its bootstrap servers once it is ready.",
        footer = {"", "Example:", "  kafkabench broker --listen 127.0.0.1:9092"})
public final class BrokerCommand extends BaseCommand {
    @Option(
            names = "--listen",
            required = true,
            paramLabel = "HOST:PORT",
            description =
                    "The address to listen on and to advertise. Further brokers use the following ports. Port 0 picks free ports.")
    String listen = "";

    @Option(names = "--brokers", paramLabel = "N", description = "The number of brokers. Default: 1.")
    int brokers = 1;

    @Override
    public Integer call() throws IOException {
        Matcher address = Pattern.compile("(.+):(\\d{1,5})").matcher(listen);
        if (!address.matches() || address.group(1).matches("0\\.0\\.0\\.0|\\[::]")) {
            throw new BadInputException("--listen " + listen
                    + ": must be HOST:PORT with an address that clients can connect to, such as 127.0.0.1:9092");
        }
        try (Interruption interruption = new Interruption();
                EmbeddedKafka kafka = EmbeddedKafka.start(
                        EmbeddedKafka.Options.of(address.group(1), Integer.parseInt(address.group(2)), brokers),
                        interruption::requested)) {
            out().println(kafka.bootstrapServers());
            err().println("Kafka is ready. Press Ctrl-C to stop it and delete its data");
            while (!interruption.requested()) {
                if (kafka.brokers().stream()
                        .noneMatch(broker -> broker.process().isAlive())) {
                    throw new CannotRunException(
                            "Kafka has stopped: " + kafka.brokers().get(0).lastLogLine());
                }
                Waiter.UNSTOPPABLE.pause(Duration.ofMillis(100));
            }
            return ExitCode.PASSED;
        }
    }
}
