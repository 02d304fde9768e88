package io.kafkabench.operator.cluster;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.node.NullNode;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.Kind;
import io.fabric8.kubernetes.model.annotation.Plural;
import io.fabric8.kubernetes.model.annotation.Version;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.run.Benchmark;
import java.util.Optional;

/** Holds a KafkaBenchmark's spec and status as raw JSON, because one unparsable resource would stop the informer. */
@Group(KafkaBenchmark.GROUP)
@Version(KafkaBenchmark.VERSION)
@Kind(KafkaBenchmark.KIND)
@Plural("kafkabenchmarks")
public class StoredBenchmark extends CustomResource<JsonNode, JsonNode> implements Namespaced {

    @Override
    @JsonDeserialize(using = BoundedSpec.class)
    public void setSpec(JsonNode spec) {
        super.setSpec(spec);
    }

    /** Throws {@link BadDocumentException} if the status cannot be parsed. */
    public Benchmark parse() {
        ObjectMeta meta = getMetadata();
        return new Benchmark(
                meta.getNamespace(),
                meta.getName(),
                meta.getUid(),
                requireNonNullElse(meta.getGeneration(), 1L),
                isMarkedForDeletion(),
                requireNonNullElse(getSpec(), NullNode.getInstance()),
                getStatus() == null || getStatus().isNull()
                        ? BenchmarkStatus.NONE
                        : Documents.convert(getStatus(), BenchmarkStatus.class));
    }

    /** Returns {@code status.run}, or empty if it is missing or cannot be parsed. */
    public Optional<RunStatus> run() {
        try {
            return getStatus() == null || !getStatus().hasNonNull("run")
                    ? Optional.empty()
                    : Optional.of(Documents.convert(getStatus().get("run"), RunStatus.class));
        } catch (BadDocumentException e) {
            return Optional.empty();
        }
    }
}
