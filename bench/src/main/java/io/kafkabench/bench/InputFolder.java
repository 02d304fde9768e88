package io.kafkabench.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Writes the files that the tools are started with. */
record InputFolder(Path path) {
    /** Without compression the content does not matter, so there are few values, which stay in the CPU's cache. */
    private static final int UNCOMPRESSED_VALUES = 100;

    /** At full speed, about this many of kafkabench's records share a due time. */
    private static final int RECORDS_PER_DUE_TIME = 500;

    Path benchmark(JsonNode spec) throws IOException {
        return Files.writeString(
                Files.createTempFile(path, "benchmark", ".json"),
                Documents.write(ResourceFormat.resource("bench", spec)));
    }

    Path properties(Map<String, String> settings) throws IOException {
        return Files.write(
                Files.createTempFile(path, "client", ".properties"),
                settings.entrySet().stream().map(Object::toString).toList());
    }

    /** Returns a file with one value on each line. They are kafkabench's own JSON values, in the order that it sends them. */
    Path values(Load load) throws IOException {
        Path file = path.resolve(load.name() + ".values");
        if (Files.exists(file)) {
            return file;
        }
        Payloads pool = Payloads.generate(
                new RecordPlan(
                        load.size(),
                        PayloadKind.Json,
                        100,
                        null,
                        KeyDistribution.None,
                        1,
                        0,
                        null,
                        null,
                        null,
                        null,
                        null),
                load.codec().equals("none") ? UNCOMPRESSED_VALUES : Double.POSITIVE_INFINITY);
        TrackingId id = new TrackingId(0x5eedbeef, 1);
        byte[] value = new byte[load.size()];
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            for (int i = 0; i < pool.count(); i++) {
                id.write(
                        ByteBuffer.wrap(requireNonNull(pool.values().copy(i, value))),
                        0,
                        pool.place(i),
                        0,
                        i,
                        i / RECORDS_PER_DUE_TIME * 99_991L);
                out.write(value);
                out.write('\n');
            }
        }
        return file;
    }
}
