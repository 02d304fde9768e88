package io.kafkabench.core.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.BenchmarkStatus;
import java.util.Objects;

/** Holds the resource as it is stored. Its spec is raw JSON, because it may not be valid. */
public record Benchmark(
        String namespace,
        String name,
        String uid,
        long generation,
        boolean deleting,
        JsonNode spec,
        BenchmarkStatus status) {
    /** Returns true if any field of the spec has changed since the status was written. */
    boolean edited() {
        return !Objects.equals(status.observedGeneration(), generation);
    }

    public Benchmark withStatus(BenchmarkStatus next) {
        return new Benchmark(namespace, name, uid, generation, deleting, spec, next);
    }
}
