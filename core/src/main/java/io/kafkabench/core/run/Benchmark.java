package io.kafkabench.core.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.BenchmarkStatus;
import java.util.Objects;

/** The resource as it is stored. Its spec is raw JSON, since it may not be valid. */
public record Benchmark(
        String namespace,
        String name,
        String uid,
        long generation,
        boolean deleting,
        JsonNode spec,
        BenchmarkStatus status) {
    /** True if the spec has changed, in any field, since the status was written. */
    boolean edited() {
        return !Objects.equals(status.observedGeneration(), generation);
    }

    public Benchmark withStatus(BenchmarkStatus next) {
        return new Benchmark(namespace, name, uid, generation, deleting, spec, next);
    }
}
