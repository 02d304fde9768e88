package io.kafkabench.cli.observe;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.importer.ImportedBenchmark;
import io.kafkabench.cli.observe.Observer.Observation;
import io.kafkabench.cli.output.ResourceFormat;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Writes an observation as a KafkaBenchmark with comments. */
final class ObservedBenchmark {
    private static final String NAME = "observed";
    private static final String WORKLOAD_START = "    - name: ";
    private static final int LINE_WIDTH = 110;
    private static final int SEARCH_FACTOR = 20;
    private static final int CLIENTS_PER_WORKER = 32;

    /** This is a third of the limit, because the consumers of one worker may have more than their share. */
    private static final int POSITIONS_PER_WORKER = 20_000;

    private final Observation observation;
    private final List<WorkloadDraft> workloads;
    private final List<String> notes = new ArrayList<>();
    private final JsonNode resource;

    ObservedBenchmark(Observation observation, String servers) {
        this.observation = observation;
        List<Family> families = Families.choose(observation.busy());
        workloads = families.stream()
                .map(family -> WorkloadDraft.of(family, Bounds.CLIENTS / families.size(), observation.sawAllGroups()))
                .toList();
        ImportedBenchmark benchmark = new ImportedBenchmark(NAME);
        benchmark.set("kafka.bootstrapServers", servers);

        for (WorkloadDraft draft : workloads) {
            String prefix = benchmark.addWorkload(draft.family.label());
            draft.fields.properties().forEach(field -> benchmark.set(prefix + field.getKey(), field.getValue()));
        }
        spreadOverWorkers(benchmark);
        resource = benchmark.finish(
                servers); // Running the file unedited must not load the cluster that was only meant to be observed.
        resource.withObject("/spec").putObject("kafka");
        notes.addAll(benchmark.notes());
        noteGaps();
    }

    /** Returns what the user should know even without reading the comments. */
    List<String> notes() {
        return Stream.concat(
                        notes.stream(),
                        workloads.stream()
                                .flatMap(WorkloadDraft::caveats)
                                .distinct()
                                .map(caveat -> "For some topics, as their comments say: " + caveat.text))
                .toList();
    }

    String yaml() {
        StringBuilder text = new StringBuilder();
        comment(text, "", summary());
        comment(
                text,
                "",
                "spec.kafka is empty. Name the cluster to load there, or with --bootstrap-server. A run writes to new topics on it.");
        notes.forEach(note -> comment(text, "", note + "."));
        Iterator<WorkloadDraft> next = workloads.iterator();
        ResourceFormat.yaml(resource).lines().forEach(line -> {
            if (line.startsWith(WORKLOAD_START)) {
                next.next().comments().forEach(each -> comment(text, "    ", each));
            }
            text.append(line).append('\n');
        });
        BigDecimal rate = Words.rate(included().rate());
        comment(text, "  ", "To find how many times this traffic the cluster can take, uncomment the search.");
        return text + "  # search: {minRate: " + rate + ", maxRate: " + rate.multiply(BigDecimal.valueOf(SEARCH_FACTOR))
                + "}\n";
    }

    private void spreadOverWorkers(ImportedBenchmark benchmark) {
        double clients = 0;
        double positions = 0;
        for (WorkloadDraft draft : workloads) {
            double groups = draft.fields.at("/consumers/groups").asInt();
            clients += draft.fields.at("/producers/count").asInt()
                    + groups * draft.fields.at("/consumers/perGroup").asInt();
            positions += groups * draft.family.partitions();
        }
        int workers = (int) Math.ceil(Math.max(clients / CLIENTS_PER_WORKER, positions / POSITIONS_PER_WORKER));
        benchmark.set("workers.count", Math.min(Bounds.WORKERS, workers));
        if (workers > 1) {
            benchmark.set("workers.antiAffinity", "Preferred");
        }
    }

    private void noteGaps() {
        Family all = new Family(observation.busy());
        Family included = included();
        int leftOut = all.topics().size() - included.topics().size();
        if (leftOut > 0) {
            notes.add(
                    "Left out, as too quiet or beyond the limits of a benchmark: " + Words.count(leftOut, "busy topic")
                            + ", with " + Words.percent(1 - included.rate() / all.rate()) + " of the records and "
                            + Words.percent(1 - (included.bytesPerSecond() + 1e-9) / (all.bytesPerSecond() + 1e-9))
                            + " of the bytes");
        }
        if (observation.unmeasured() > 0) {
            notes.add("Not measured, because they were created or deleted meanwhile, or did not answer: "
                    + Words.count(observation.unmeasured(), "topic"));
        }
        if (!observation.sawAllGroups()) {
            notes.add("Some groups may be missing. To see them all, the user needs Describe on the cluster and on"
                    + " the groups");
        }
    }

    private String summary() {
        Family included = included();
        return "Observed for " + Durations.format(observation.length()) + ": "
                + Words.count(observation.topics(), "topic") + ", of which "
                + Decimals.exact(observation.busy().size()) + " had traffic. The workloads write "
                + Words.rate(included.rate())
                + " records/s and " + ByteSizes.brief(included.bytesPerSecond()) + "/s of values"
                + (included.topics().size() == observation.busy().size() ? ", which is all of it." : ".");
    }

    private Family included() {
        return new Family(workloads.stream()
                .flatMap(draft -> draft.family.topics().stream())
                .toList());
    }

    private static void comment(StringBuilder text, String indent, String comment) {
        StringBuilder line = new StringBuilder(indent + "#");
        for (String word : comment.split("\\s+", -1)) {
            if (line.length() + word.length() >= LINE_WIDTH) {
                text.append(line).append('\n');
                line = new StringBuilder(indent + "#  ");
            }
            line.append(' ').append(word);
        }
        text.append(line).append('\n');
    }
}
