package io.kafkabench.cli.importer;

import io.kafkabench.cli.process.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of Kafka's perf tools with its arguments, found in a command line that may start with a path, docker or kubectl. */
record PerfCommand(Tool tool, List<String> args) {
    private static final int MAX_NESTING = 4;
    private static final Pattern UNSUPPORTED =
            Pattern.compile("(?i).*(share-?consumer|verifiable|console-?(producer|consumer)).*");

    enum Tool {
        Producer("kafka-producer-perf-test|ProducerPerformance"),
        Consumer("kafka-consumer-perf-test|ConsumerPerformance"),
        EndToEnd("kafka-e2e-latency|EndToEndLatency|TestEndToEndLatency");

        private final Pattern name;

        Tool(String names) {
            this.name = Pattern.compile("(?:\\S*[/\\\\.])?(?:" + names + ")(?:\\.sh|\\.bat)?");
        }
    }

    /** The words are a whole command line in one string, or have already been split by the caller's shell. */
    static PerfCommand find(List<String> words) {
        List<PerfCommand> found = findIn(words, 0);
        if (found.size() > 1) {
            throw new BadInputException(
                    "perf-test: the text runs " + found.size() + " perf tools. Import one command at a time");
        }
        return found.isEmpty()
                ? unnamed(
                        words.size() == 1
                                ? ShellWords.commands(words.get(0)).stream()
                                        .flatMap(List::stream)
                                        .toList()
                                : words)
                : found.get(0);
    }

    /** A pod or a container may have a tool's name too, so the last word with that name is the tool. */
    private static List<PerfCommand> findIn(List<String> words, int depth) {
        for (int i = words.size() - 1; i >= 0; i--) {
            String word = words.get(i);
            boolean isValue = i > 0 && words.get(i - 1).matches("--(topics?|group|name)");
            Optional<Tool> tool = Arrays.stream(Tool.values())
                    .filter(each -> !isValue && each.name.matcher(word).matches())
                    .findFirst();
            if (tool.isPresent()) {
                return List.of(new PerfCommand(
                        tool.get(), afterImage(words.subList(i + 1, words.size()), words.subList(0, i))));
            }
            List<PerfCommand> nested =
                    depth < MAX_NESTING && word.matches("(?s).*\\s.*") && !word.matches("(?s)[\\w.]+\\.[\\w.]+=.*")
                            ? ShellWords.commands(word).stream()
                                    .flatMap(command -> findIn(command, depth + 1).stream())
                                    .toList()
                            : List.of();
            if (!nested.isEmpty()) {
                return nested;
            }
        }
        return List.of();
    }

    /** With {@code docker run --entrypoint TOOL}, the tool's arguments follow the image. */
    private static List<String> afterImage(List<String> after, List<String> before) {
        if (before.isEmpty() || !before.get(before.size() - 1).equals("--entrypoint")) {
            return after;
        }
        int first = IntStream.range(0, after.size())
                .filter(
                        i -> after.get(i)
                                .matches(
                                        "--(topic|bootstrap|broker|num-rec|messages|record|throughput|producer|consumer|command).*"))
                .findFirst()
                .orElse(0);
        return after.subList(first, after.size());
    }

    /** Arguments alone. Their flags tell the tool. */
    private static PerfCommand unnamed(List<String> words) {
        int firstFlag = IntStream.range(0, words.size())
                .filter(i -> words.get(i).startsWith("--"))
                .findFirst()
                .orElse(words.size());
        Optional<String> other = words.stream()
                .filter(word -> word.matches("(?i).*kafka[-.].*")
                        && UNSUPPORTED.matcher(word).matches())
                .findFirst();
        if (other.isPresent() || firstFlag == words.size()) {
            throw new BadInputException(
                    "perf-test: "
                            + other.map(word -> word + " cannot be imported")
                                    .orElse("found no perf tool in the command line")
                            + ". The tools that can be imported are kafka-producer-perf-test, kafka-consumer-perf-test and kafka-e2e-latency");
        }
        List<String> args = words.subList(firstFlag, words.size());
        Predicate<String> hasFlag = flags -> args.stream().anyMatch(arg -> arg.matches("--(" + flags + ")(=.*)?"));
        boolean produces = hasFlag.test("throughput|record-size|message-size|payload-file|payload-monotonic")
                || words.subList(0, firstFlag).toString().contains("producer");
        return new PerfCommand(
                hasFlag.test("producer-acks") ? Tool.EndToEnd : produces ? Tool.Producer : Tool.Consumer, args);
    }
}
