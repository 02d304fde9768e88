package io.kafkabench.cli.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.AvroSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.core.plan.DisruptionSupport;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.schedule.CronSchedule;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.records.AvroSchemas;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A benchmark prepared for a local run. Local files are laid out as mounted Secrets and ConfigMaps, so that a worker
 * reads them just as it does in a cluster.
 */
public final class LocalSpec {
    private static final String COMMAND_CONFIG = "command-config";
    private static final String RECORD_FILE = "local-file";
    private static final String ANY_ADDRESS = "localhost:9092";

    private final BenchmarkFile file;
    private final ObjectNode spec;
    private final Set<String> overridden = new HashSet<>();

    /** Maps paths under the mount folder to the local files that they link to. */
    private final Map<Path, Path> links = new HashMap<>();

    private @Nullable RunPlanner planner;

    public LocalSpec(BenchmarkFile file) {
        this.file = file;
        this.spec = file.spec();
    }

    public String name() {
        return file.name();
    }

    public JsonNode json() {
        return spec;
    }

    /** Returns a planner of the spec as it is now. It is the same one until the spec changes, so that nothing is planned twice. */
    public RunPlanner planner() {
        if (planner == null || !planner.json().equals(spec)) {
            planner = RunPlanner.preview(spec.deepCopy());
        }
        return planner;
    }

    public void set(String path, JsonNode value) {
        overridden.add("spec." + path.replaceFirst("^spec\\.", ""));
        try {
            SpecPaths.set(spec, path, value);
        } catch (InvalidSpecException e) {
            throw file.explain(e, overridden);
        }
    }

    /** Replaces {@code spec.monitoring} with these pages, one for each broker ID from 0. */
    public void scrape(List<String> urls) {
        spec.putObject("monitoring")
                .set(
                        "endpoints",
                        Documents.JSON.valueToTree(IntStream.range(0, urls.size())
                                .mapToObj(id -> new MonitoringSpec.Endpoint(id, urls.get(id)))
                                .toList()));
    }

    /** Only the operator watches a cluster, and these fields would be refused without the connection that they were written for. */
    private void stopWatching() {
        spec.remove("rerunOn");
        if (spec.path("kafka") instanceof ObjectNode kafka) {
            kafka.remove("settleTimeout");
        }
    }

    public void connectTo(String servers) {
        stopWatching();
        if (spec.path("kafka") instanceof ObjectNode kafka) {
            kafka.remove("strimzi");
        }
        set("kafka.bootstrapServers", TextNode.valueOf(servers));
    }

    /** Replaces the connection with a plaintext placeholder, for when the address is not known yet or not needed. */
    public void usePlaceholderConnection() {
        spec.path("variants").forEach(variant -> {
            if (variant instanceof ObjectNode own) {
                own.remove(List.of("kafka", "monitoring"));
            }
        });
        if (spec.path("kafka") instanceof ObjectNode kafka) {
            kafka.remove(List.of("configSecret", "tls", "sasl", "brokerPods"));
        }
        if (spec.at("/kafka/config") instanceof ObjectNode config) {
            config.properties().removeIf(entry -> entry.getKey().matches("(security|sasl|ssl)\\..*"));
        }
        connectTo(ANY_ADDRESS);
        scrape(List.of("http://localhost:9404/metrics"));
    }

    /** Replaces the spec's Secrets with a client properties file. If the file names servers, it replaces those too. */
    public void useClientFile(String path) {
        Map<String, String> settings = InputFiles.properties(path);
        stopWatching();
        if (spec.path("kafka") instanceof ObjectNode kafka) {
            kafka.remove(
                    settings.containsKey("bootstrap.servers")
                            ? List.of("strimzi", "tls", "sasl", "bootstrapServers")
                            : List.of("strimzi", "tls", "sasl"));
        }
        set(
                "kafka.configSecret",
                JsonNodeFactory.instance
                        .objectNode()
                        .put("name", COMMAND_CONFIG)
                        .put("key", "client.properties"));
        links.put(
                Path.of(ConfigMapKeys.SECRETS, COMMAND_CONFIG, "client.properties"),
                Path.of(path).toAbsolutePath());
    }

    /** Validates the whole spec and returns its plan. Throws {@link BadInputException} if it is invalid. */
    public RunPlan check() {
        return check(planner -> {});
    }

    /** Also applies one of the checks in {@link DisruptionSupport}, for the place where the benchmark is to run. */
    public RunPlan check(Consumer<RunPlanner> place) {
        try {
            adoptFiles(spec.path("records"));
            spec.path("workloads").forEach(workload -> adoptFiles(workload.path("records")));
            spec.path("sweep")
                    .forEach(axis -> axis.path("values")
                            .forEach(value -> adoptFiles(axis.path("field").asText(), value)));
            spec.path("variants").forEach(variant -> variant.path("set").forEachEntry(this::adoptFiles));
            CronSchedule.of(spec);
            RunPlan plan = planner().plan(0);
            place.accept(planner());
            return plan;
        } catch (InvalidSpecException e) {
            throw file.explain(e, overridden);
        }
    }

    private void adoptFiles(String field, JsonNode value) {
        if (field.endsWith("records")) {
            adoptFiles(value);
        } else {
            adoptFile(value, field.endsWith("avro") ? "avro" : "file");
        }
    }

    private void adoptFiles(JsonNode records) {
        adoptFile(records.path("file"), "file");
        adoptFile(records.path("avro"), "avro");
    }

    /** Turns the {@code path} in this section of {@code records} into a ConfigMap and a key. */
    private void adoptFile(JsonNode node, String section) {
        if (node instanceof ObjectNode records
                && records.hasNonNull("path")
                && !records.has("configMap")
                && !records.has("key")) {
            Path path = overridden.stream().anyMatch(set -> set.contains(".records." + section))
                    ? Path.of(records.get("path").asText())
                    : file.resolve(records.get("path").asText());
            if (!Files.isRegularFile(path) || path.toFile().length() > RecordPlan.POOL_BYTES) {
                throw new InvalidSpecException(
                        "spec.records." + section + ".path",
                        path.toString(),
                        "must be a file of at most " + ByteSizes.brief((double) RecordPlan.POOL_BYTES));
            }
            String key = links.size() + "-" + String.valueOf(path.getFileName()).replaceAll("[^\\w.-]", "_");
            records.put("configMap", RECORD_FILE).put("key", key).remove("path");
            links.put(Path.of(ConfigMapKeys.CONFIG_MAPS, RECORD_FILE, key), path.toAbsolutePath());
        }
    }

    /** Writes the plan's ConfigMaps under {@code root}, and also its Secrets if {@code secrets} is true. */
    public Mounts mount(RunPlan plan, Path root, boolean secrets) throws IOException {
        for (Map.Entry<Path, Path> link : links.entrySet()) {
            Files.createDirectories(requireNonNull(root.resolve(link.getKey()).getParent()));
            Files.createSymbolicLink(root.resolve(link.getKey()), link.getValue());
        }
        for (String name : secrets ? plan.secrets() : Set.<String>of()) {
            write(
                    "Secret",
                    name,
                    root.resolve(ConfigMapKeys.SECRETS).resolve(name),
                    "or pass a client file with --command-config");
        }
        for (String name : plan.configMaps()) {
            write(
                    "ConfigMap",
                    name,
                    root.resolve(ConfigMapKeys.CONFIG_MAPS).resolve(name),
                    "or use path in place of configMap and key");
        }
        Mounts mounts = new Mounts(root);
        checkSchemas(mounts);
        return mounts;
    }

    /** The operator leaves schemas to the workers. Here a bad one is refused before anything starts. */
    private void checkSchemas(Mounts mounts) {
        if (spec.findValue("avro") == null && !spec.has("sweep") && !spec.has("variants")) {
            return;
        }
        Set<AvroSpec> checked = new HashSet<>();
        for (Step step : planner().previews()) {
            for (Workload workload : step.plan().workloads()) {
                RecordPlan.Avro avro = workload.records().avro();
                if (avro != null && avro.spec().subject() == null && checked.add(avro.spec())) {
                    checkSchema(avro.spec(), workload, mounts);
                }
            }
        }
    }

    private void checkSchema(AvroSpec avro, Workload workload, Mounts mounts) {
        try {
            AvroSchemas.parse(avro, mounts);
        } catch (WorkerException e) {
            Path local = links.get(Path.of(ConfigMapKeys.CONFIG_MAPS, RECORD_FILE, String.valueOf(avro.key())));
            String problem = e.notice().message().replaceFirst("^records\\.avro(\\.schema)? ", "");
            throw file.explain(
                    new InvalidSpecException(
                            "spec." + (!workload.isNamed() ? "" : "workloads[" + workload.index() + "].")
                                    + "records.avro" + (avro.schema() == null ? "" : ".schema"),
                            null,
                            local == null
                                    ? problem
                                    : problem.replace(
                                            "(" + avro.key() + ")",
                                            local.normalize().toString())),
                    overridden);
        }
    }

    private void write(String kind, String name, Path folder, String alternative) throws IOException {
        Map<String, byte[]> data = file.data(kind, name);
        if (data.isEmpty() && !Files.exists(folder)) {
            throw new BadInputException("The benchmark needs " + kind + " " + name
                    + ". Add it to the same file as a further document, " + alternative);
        }
        Files.createDirectories(folder);
        for (Map.Entry<String, byte[]> entry : data.entrySet()) {
            if (!Files.isSymbolicLink(folder.resolve(entry.getKey()))) {
                Files.write(folder.resolve(entry.getKey()), entry.getValue());
            }
        }
    }
}
