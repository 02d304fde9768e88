package io.kafkabench.cli.importer;

import io.kafkabench.api.spec.AntiAffinity;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.process.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Imports a kubestone KafkaBench resource. Each of its tests becomes one benchmark. */
public final class Kubestone {
    private Kubestone() {}

    public static List<ImportedBenchmark> read(String file) {
        List<Source> documents = Source.yamlDocuments(file);
        List<ImportedBenchmark> benchmarks = documents.stream()
                .filter(Kubestone::isKafkaBench)
                .flatMap(resource -> tests(file, resource).stream())
                .toList();
        if (benchmarks.isEmpty()) {
            throw new BadInputException(InputFiles.name(file) + ": must hold a resource of kind KafkaBench");
        }
        documents.get(0).noteRepeatedKeys(benchmarks.get(0));
        documents.stream()
                .filter(other -> !isKafkaBench(other))
                .forEach(other ->
                        benchmarks.get(0).note("A document of kind " + other.text("kind", "none") + " is left out"));
        return benchmarks;
    }

    private static boolean isKafkaBench(Source document) {
        return document.text("kind", "").equals("KafkaBench");
    }

    private static List<ImportedBenchmark> tests(String file, Source resource) {
        Source spec = resource.child("spec");
        if (!spec.node("tests").isArray() || spec.node("tests").isEmpty()) {
            throw spec.invalid("tests", "must list at least one test");
        }
        return spec.node("tests")
                .valueStream()
                .map(test -> test(
                        resource.child("metadata"),
                        spec,
                        new Source(
                                InputFiles.name(file) + ": test "
                                        + test.path("name").asText(),
                                test)))
                .toList();
    }

    private static ImportedBenchmark test(Source metadata, Source spec, Source test) {
        ImportedBenchmark out = new ImportedBenchmark(metadata.text("name", "") + "-" + test.text("name", ""));
        if (metadata.has("namespace")) {
            out.note("The namespace is not carried over, and short broker names depend on it: apply with -n "
                    + metadata.text("namespace", ""));
        }
        long pods = test.positive("threads");
        if (spec.has("brokers")) {
            out.set("kafka.bootstrapServers", String.join(",", spec.list("brokers")));
        }
        out.set("topic.partitions", test.positive("partitions"));
        out.set("topic.replicationFactor", test.positive("replication"));
        out.set("records.size", test.positive("recordSize"));
        out.set("producers.rate", "Unlimited");
        out.setRecords(test.positive("records") * pods, 0);
        out.settings("producers", test.pairs("extraProducerOpts"));
        out.set("consumers.groups", pods);
        out.set("consumers.perGroup", 1);
        out.set("warmup", "0s");
        out.set("workers.count", pods);
        out.set("workers.antiAffinity", AntiAffinity.Preferred);
        pods(spec.child("podConfig"), out);
        out.note(
                "kubestone's threads are pods, so they became workers, and records per pod became a total. Each consumer reads all the records from the start, whereas kubestone's sleeps and then reads one pod's share");
        out.note(
                "kubestone starts its tests together, but these benchmarks run one at a time. Set concurrency: Allow to run them together");
        if (test.flag("consumersOnly") || test.flag("producersOnly")) {
            out.note(
                    "kubestone never reads consumersOnly or producersOnly, so they change nothing here. See consumers.groups: 0 and backlog");
        }
        test.ignore("producersOnly");
        test.noteUnusedFields(out);
        spec.noteUnusedFields(out);
        return out;
    }

    private static void pods(Source config, ImportedBenchmark out) {
        Source scheduling = config.child("podScheduling");
        new TreeMap<>(Map.of("annotations", "annotations", "podLabels", "labels", "resources", "resources"))
                .forEach((theirs, ours) -> {
                    if (config.has(theirs)) {
                        out.set("workers." + ours, config.node(theirs));
                    }
                });
        Stream.of("affinity", "tolerations", "nodeSelector")
                .filter(scheduling::has)
                .forEach(field -> out.set("workers." + field, scheduling.node(field)));
        config.noteUnusedFields(out);
        scheduling.noteUnusedFields(out);
    }
}
