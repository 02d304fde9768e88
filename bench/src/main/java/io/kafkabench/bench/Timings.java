package io.kafkabench.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Times whole runs of the command: how long users wait, and how late records are sent. */
record Timings(Broker broker) {
    private static final int STARTS = 7;

    /** Runs the benchmark to its end, and returns its status. */
    JsonNode run(String launcher, JsonNode spec) throws IOException, InterruptedException {
        Path file = new InputFolder(broker.folder().path()).benchmark(spec);
        return Documents.JSON
                .readTree(call(launcher, "run", file.toString(), "--bootstrap-server", broker.address(), "-o", "json"))
                .path("status");
    }

    /** The command may use every core, as it does for a user. */
    static String call(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Stream.concat(Stream.of("taskset", "-c", "0,1"), Stream.of(command))
                        .toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(String.join(" ", command) + " failed: " + printed);
        }
        return printed;
    }

    Table pacing(int rounds) throws Exception {
        List<List<String>> rows = new ArrayList<>();
        for (int rate : List.of(100, 10_000, 100_000)) {
            List<String> row = new ArrayList<>(List.of(Decimals.exact(rate)));
            for (Tool tool : List.of(Tool.Client, Tool.Batch)) {
                DoubleStream.Builder delays = DoubleStream.builder();
                for (int round = 0; round < rounds; round++) {
                    Broker.Topic topic = broker.shortRetentionTopic(6);
                    ObjectNode spec = tool.spec(new Load("", "", 100, 6, rate, Set.of()), topic.name())
                            .put("warmup", "20s")
                            .put("duration", "15s");
                    delays.add(run(Tool.LAUNCHER, spec)
                            .at("/results/sendDelay/p99Ms")
                            .asDouble());
                    broker.delete(List.of(topic));
                }
                row.add(ResultTable.spread(delays.build()));
            }
            rows.add(row);
        }
        return new Table(List.of("Records/s", "Client, p99 in ms", "Batch, p99 in ms"), rows);
    }

    /** Compares the CPU time of a plan of 50 workloads in 50 combinations with that of a plan of one load. */
    Table plan() throws IOException, InterruptedException {
        InputFolder files = new InputFolder(broker.folder().path());
        Map<String, String> plans = new LinkedHashMap<>(Map.of("One load", "examples/quickstart.yaml"));
        for (String field : List.of("workloads.w0.producers.rate", "workloads.w0.records.size")) {
            ObjectNode spec = JsonNodeFactory.instance.objectNode();
            ArrayNode values =
                    spec.putArray("sweep").addObject().put("field", field).putArray("values");
            for (int i = 0; i < 50; i++) {
                spec.withArrayProperty("workloads")
                        .addObject()
                        .put("name", "w" + i)
                        .putObject("producers")
                        .put("rate", 10);
                values.add(100 + i);
            }
            plans.put("50 by 50, of " + field, files.benchmark(spec).toString());
        }
        List<List<String>> rows = new ArrayList<>();
        for (var plan : plans.entrySet()) {
            DoubleStream.Builder seconds = DoubleStream.builder();
            for (int turn = 0; turn < STARTS; turn++) {
                seconds.add(Arrays.stream(call(
                                        "bash",
                                        "-c",
                                        "TIMEFORMAT='%U %S'; { time \"$0\" plan \"$1\" >/dev/null 2>&1; } 2>&1",
                                        Tool.LAUNCHER,
                                        plan.getValue())
                                .strip()
                                .split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .sum());
            }
            rows.add(List.of(plan.getKey(), ResultTable.spread(seconds.build())));
        }
        return new Table(List.of("Plan", "CPU seconds"), rows);
    }

    /** The launchers take turns. The first turn of each is not counted, since it builds and fills caches. */
    Table start(List<String> launchers) throws Exception {
        Map<List<String>, DoubleStream.Builder> seconds = new LinkedHashMap<>();
        for (int turn = 0; turn <= STARTS; turn++) {
            for (String launcher : launchers) {
                Map<String, Double> taken = new TreeMap<>(Map.of(
                        "--help", secondsFor(launcher, "--help"),
                        "plan", secondsFor(launcher, "plan", "examples/quickstart.yaml"),
                        "run, to the first record", secondsToFirstRecord(launcher)));
                if (turn > 0) {
                    taken.forEach((what, time) -> seconds.computeIfAbsent(
                                    List.of(what, launcher), unused -> DoubleStream.builder())
                            .add(time));
                }
            }
        }
        return new Table(
                List.of("Command", "Launcher", "Seconds"),
                seconds.entrySet().stream()
                        .sorted(Comparator.comparing(each -> each.getKey().get(0)))
                        .map(each -> List.of(
                                each.getKey().get(0),
                                each.getKey().get(1),
                                ResultTable.spread(each.getValue().build())))
                        .toList());
    }

    private static double secondsFor(String... command) throws IOException, InterruptedException {
        long began = System.nanoTime();
        call(command);
        return (System.nanoTime() - began) / 1e9;
    }

    /** The run has the default load, with its own topic and consumer group. The first record's timestamp is read from the log. */
    private double secondsToFirstRecord(String launcher) throws Exception {
        ObjectNode spec =
                JsonNodeFactory.instance.objectNode().put("warmup", "5s").put("duration", "1s");
        spec.putObject("topic").put("keep", true);
        long began = System.currentTimeMillis();
        Broker.Topic topic = new Broker.Topic(
                "kafkabench-" + run(launcher, spec).at("/run/id").asText() + "-s0-t0", 12);
        double seconds = (broker.firstTimestamp(topic) - began) / 1e3;
        broker.delete(List.of(topic));
        return seconds;
    }
}
