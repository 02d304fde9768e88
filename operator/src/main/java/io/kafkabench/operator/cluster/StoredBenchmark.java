package io.kafkabench.operator.cluster;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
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

/** A KafkaBenchmark with its spec and status left as JSON. One resource that failed to deserialize would stop the informer for all. */
@Group(KafkaBenchmark.GROUP)
@Version(KafkaBenchmark.VERSION)
@Kind(KafkaBenchmark.KIND)
@Plural("kafkabenchmarks")
public class StoredBenchmark extends CustomResource<JsonNode, JsonNode> implements Namespaced {

    /** Throws {@link BadDocumentException} for a status that is not one of ours. */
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

    /** Its run, if it has one that can be read. */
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
