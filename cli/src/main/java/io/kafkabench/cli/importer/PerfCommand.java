package io.kafkabench.cli.importer;

import io.kafkabench.cli.process.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of Kafka's perf tools and its arguments, found in a command line that may start with docker or kubectl. */
record PerfCommand(Tool tool, List<String> args) {
    private static final int MAX_NESTING = 4;
    private static final Pattern UNSUPPORTED = Pattern.compile("(?i).*(verifiable|console-?(producer|consumer)).*");

    enum Tool {
        Producer("kafka-producer-perf-test|ProducerPerformance"),
        Consumer("kafka-consumer-perf-test|ConsumerPerformance"),
        ShareConsumer("kafka-share-consumer-perf-test|ShareConsumerPerformance"),
        EndToEnd("kafka-e2e-latency|EndToEndLatency|TestEndToEndLatency");

        private final Pattern name;

        Tool(String names) {
            this.name = Pattern.compile("(?:\\S*[/\\\\.])?(?:" + names + ")(?:\\.sh|\\.bat)?");
        }
    }

    /** Finds the tool in a command line, which is either one string or already split into words by the shell. */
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

    /** Finds the tools in the words. It searches from the end, because a pod or container may be named after a tool. */
    private static List<PerfCommand> findIn(List<String> words, int depth) {
        for (int i = words.size() - 1; i >= 0; i--) {
            String word = words.get(i);
            boolean isValue = i > 0 && words.get(i - 1).matches("--(topics?|group|name)");
            Optional<Tool> tool = Arrays.stream(Tool.values())
                    .filter(each -> !isValue && each.name.matcher(word).matches())
                    .findFirst();
            if (tool.isPresent()) {
                return List.of(new PerfCommand(
                        tool.get(),
                        afterImage(
                                words.subList(i + 1, words.size()).stream()
                                        .takeWhile(each -> !each.matches("\\|\\|?|&&?|;|\\d?>.*"))
                                        .toList(),
                                words.subList(0, i))));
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

    /** Returns the tool's arguments. With {@code docker run --entrypoint TOOL}, they follow the image name. */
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

    /** Infers the tool from its flags, when the command line does not name it. */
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
                            + ". The tools that can be imported are kafka-producer-perf-test, kafka-consumer-perf-test, kafka-share-consumer-perf-test and kafka-e2e-latency");
        }
        List<String> args = words.subList(firstFlag, words.size());
        Predicate<String> hasFlag = flags -> args.stream().anyMatch(arg -> arg.matches("--(" + flags + ")(=.*)?"));
        boolean produces = hasFlag.test("throughput|record-size|message-size|payload-file|payload-monotonic")
                || words.subList(0, firstFlag).toString().contains("producer");
        return new PerfCommand(
                hasFlag.test("producer-acks") ? Tool.EndToEnd : produces ? Tool.Producer : Tool.Consumer, args);
    }
}
