package io.kafkabench.cli.importer;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.AntiAffinity;
import io.kafkabench.api.spec.Bounds;
import io.kafkabench.api.spec.Partitioning;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.protocol.client.ReservedConfigs;
import io.kafkabench.protocol.plan.ResourceEstimate;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.text.CredentialDetector;
import java.text.Normalizer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a benchmark from another tool's settings, and collects notes on what could not be converted. */
public final class ImportedBenchmark {
    private static final List<String> ORDER = List.of(
            "kafka",
            "topic",
            "records",
            "producers",
            "consumers",
            "backlog",
            "workloads",
            "warmup",
            "duration",
            "search",
            "limits",
            "workers");
    private static final Pattern SECURITY = Pattern.compile("(ssl|sasl|security|schema\\.registry|basic\\.auth)\\..*");
    private static final String NO_SERVERS = "my-cluster-kafka-bootstrap:9092";
    private static final int CLIENTS_PER_WORKER = 32;
    private static final long GIB = 1L << 30;

    private final String name;
    private final ObjectNode spec = JsonNodeFactory.instance.objectNode();
    private final List<String> notes = new ArrayList<>();
    private final Set<String> secured = new TreeSet<>();
    private @Nullable String absentClientFile;

    public ImportedBenchmark(String label) {
        String plain = Normalizer.normalize(label, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        String cut = plain.substring(0, Math.min(56, plain.length())).replaceAll("^-|-$", "");
        this.name = cut.isEmpty() ? "imported" : cut;
    }

    public List<String> notes() {
        return notes;
    }

    void note(String note) {
        if (!notes.contains(note)) {
            notes.add(note);
        }
    }

    /** Records a client properties file that the source names but that is not on this machine. */
    void useClientFile(String path) {
        absentClientFile = path;
    }

    public void set(String path, Object value) {
        SpecPaths.set(spec, path, Documents.JSON.valueToTree(value));
    }

    /** Adds an entry to {@code workloads}, and returns the prefix of its fields. */
    public String addWorkload(String label) {
        ArrayNode workloads = spec.withArrayProperty("workloads");
        String plain = label.replaceAll("[^a-zA-Z0-9_-]+", "-").replaceFirst("^[_-]+", "");
        String cut = plain.substring(0, Math.min(32, plain.length()));
        boolean usable = !cut.isEmpty()
                && workloads
                        .valueStream()
                        .noneMatch(each -> each.path("name").asText().equals(cut));
        workloads.addObject().put("name", usable ? cut : "group-" + (workloads.size() - 1));
        return "workloads[" + (workloads.size() - 1) + "].";
    }

    void setRate(String path, double rate) {
        set(path, rate == Math.rint(rate) ? (Object) (long) rate : (Object) rate);
    }

    void setDuration(String path, double seconds) {
        set(path, Durations.format(Duration.ofNanos((long) (seconds * 1e9))));
    }

    /** Ends the window after a number of records, and extends the deadline if the rate needs more time. */
    void setRecords(long records, double rate) {
        set("producers.records", records);
        if (rate > 0 && records / rate > 3000) {
            setDuration("duration", Math.ceil(records / rate * 1.2));
        }
    }

    /** Copies settings to the config of kafka, topic, producers or consumers. Security settings are never copied. */
    void settings(String section, Map<String, String> settings) {
        new TreeMap<>(settings).forEach((key, value) -> {
            Optional<String> owned = ReservedConfigs.whyReserved(key);
            if (ShellWords.hasVariable(value)
                    && !SECURITY.matcher(key).matches()
                    && !CredentialDetector.isSetting(key, value)) {
                note(key + " is left out, since its value comes from the shell: " + value);
            } else if (key.equals("bootstrap.servers")) {
                // To Kafka's tools, an address with no host is on the machine itself.
                set("kafka.bootstrapServers", value.replaceAll("(^|,)\\s*:", "$1localhost:"));
            } else if (key.equals("security.protocol") && value.equalsIgnoreCase("PLAINTEXT")) {
                note("security.protocol=PLAINTEXT is the default, and is left out");
            } else if (SECURITY.matcher(key).matches() || CredentialDetector.isSetting(key, value)) {
                secured.add(key);
            } else if (ReservedConfigs.isPartitionerSetting(key) && section.endsWith("producers")) {
                set(section + ".partitioning", Partitioning.Kafka);
                set(section + ".config." + key, value);
            } else if (owned.isPresent()) {
                note(key + " is left out: " + owned.get());
            } else if (value.contains("{zone.id}")
                    || !key.matches("[a-z][a-z0-9]*([._-][a-z0-9]+)+|acks|retries|preallocate")) {
                note(
                        value.contains("{zone.id}")
                                ? key + " is left out, since nothing fills in {zone.id}"
                                : "A line that is not a Kafka setting is left out of " + section + ".config");
            } else {
                set(
                        section + ".config." + key,
                        value.matches("true|false|-?[1-9]\\d{0,15}|0") ? YamlDocument.value(key, value) : value);
            }
        });
    }

    /** Returns the validated resource. Throws {@link BadInputException} if the load exceeds kafkabench's limits. */
    public JsonNode finish(@Nullable String servers) {
        connect(servers);
        try {
            int clients = (spec.has("workloads") ? spec.get("workloads").valueStream() : Stream.<JsonNode>of(spec))
                    .mapToInt(load -> load.at("/producers/count").asInt(1)
                            + load.at("/consumers/groups").asInt(1)
                                    * load.at("/consumers/perGroup").asInt(1))
                    .sum();
            if (!spec.path("workers").has("count") && clients > CLIENTS_PER_WORKER) {
                set("workers.count", Math.min(Bounds.WORKERS, (clients + CLIENTS_PER_WORKER - 1) / CLIENTS_PER_WORKER));
                set("workers.antiAffinity", AntiAffinity.Preferred);
            }
            raiseByteLimit();
            RunPlanner.preview(spec).plan(0);
        } catch (InvalidSpecException e) {
            throw new BadInputException(e.problems().stream()
                    .map(problem -> "This load cannot be a KafkaBenchmark: " + problem)
                    .collect(joining("\n")));
        }
        ObjectNode ordered = JsonNodeFactory.instance.objectNode();
        ORDER.stream().filter(spec::has).forEach(field -> ordered.set(field, spec.get(field)));
        return ResourceFormat.resource(name, ordered);
    }

    private void connect(@Nullable String servers) {
        if (servers != null) {
            set("kafka.bootstrapServers", servers);
        }
        if (!spec.path("kafka").has("bootstrapServers") && absentClientFile == null) {
            set("kafka.bootstrapServers", NO_SERVERS);
            note("The source names no brokers: set kafka.bootstrapServers, or pass --bootstrap-server");
        }
        if (absentClientFile != null) {
            set("kafka.configSecret.name", name + "-client");
            note("The client file " + absentClientFile
                    + " is not on this machine, so the benchmark reads it from a Secret. Copy it here"
                    + (secured.isEmpty() ? "" : ", add " + String.join(", ", secured) + " to it")
                    + ", and run: kubectl create secret generic " + name
                    + "-client --from-file=client.properties=FILE");
        } else if (!secured.isEmpty()) {
            set("kafka.configSecret.name", name + "-client");
            note("Security settings are not copied. Put " + String.join(", ", secured)
                    + " in client.properties, and run: kubectl create secret generic " + name
                    + "-client --from-file=client.properties");
        }
    }

    private void raiseByteLimit() {
        List<Workload> workloads =
                RunPlanner.preview(spec).previews().get(0).plan().workloads();
        double limit = workloads.stream().mapToDouble(Workload::maxBytes).sum();
        boolean open = false;
        double wanted = 0;
        for (Workload workload : workloads) {
            double records = new ResourceEstimate(workload, 1).records();
            boolean catchesUp = workload.end() instanceof WindowEnd.CaughtUp;
            open |= !Double.isFinite(records) || catchesUp;
            wanted += workload.records().meanBytes()
                    * (Double.isFinite(records)
                            ? records * (catchesUp ? 2 : 1)
                            : (double) requireNonNullElse(workload.producers().records(), 0L));
        }
        if (wanted > limit) {
            set("limits.maxBytes", (long) Math.ceil(wanted / GIB) + "GiB");
            note("limits.maxBytes is raised to " + spec.at("/limits/maxBytes").asText()
                    + " for this load. Check that the cluster has enough disk space");
        } else if (open && wanted == 0) {
            note("A run with no fixed rate stops at limits.maxBytes, " + ByteSizes.brief(limit)
                    + ". Raise it to what the cluster has room for");
        }
    }
}
