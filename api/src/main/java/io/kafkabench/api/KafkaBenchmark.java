package io.kafkabench.api;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.AdditionalPrinterColumn;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Categories;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.BenchmarkStatus;

/** Defines the custom resource. The CRD and the reference page are generated from this type and its fields. */
@Group(KafkaBenchmark.GROUP)
@Version(KafkaBenchmark.VERSION)
@ShortNames("kbench")
@Categories("kafkabench")
@AdditionalPrinterColumn(name = "Phase", jsonPath = ".status.phase")
@AdditionalPrinterColumn(name = "Progress", jsonPath = ".status.summary.progress")
@AdditionalPrinterColumn(name = "Produce", jsonPath = ".status.summary.produce")
@AdditionalPrinterColumn(name = "Consume", jsonPath = ".status.summary.consume")
@AdditionalPrinterColumn(name = "Ack-P99", jsonPath = ".status.summary.ackP99")
@AdditionalPrinterColumn(name = "E2E-P99", jsonPath = ".status.summary.endToEndP99")
@AdditionalPrinterColumn(
        name = "Age",
        jsonPath = ".metadata.creationTimestamp",
        type = AdditionalPrinterColumn.Type.DATE)
@AdditionalPrinterColumn(name = "Bottleneck", jsonPath = ".status.bottleneck.kind", priority = 1)
@AdditionalPrinterColumn(name = "Choice", jsonPath = ".status.choice.name", priority = 1)
@AdditionalPrinterColumn(name = "Message", jsonPath = ".status.message", priority = 1)
public class KafkaBenchmark extends CustomResource<BenchmarkSpec, BenchmarkStatus> implements Namespaced {
    public static final String GROUP = "kafkabench.io";
    public static final String VERSION = "v1alpha1";
    public static final String API_VERSION = GROUP + "/" + VERSION;
    public static final String KIND = "KafkaBenchmark";

    @Override
    @Required
    @JsonPropertyDescription("The benchmark to run. Only the connection is required.")
    public BenchmarkSpec getSpec() {
        return super.getSpec();
    }

    /** Without this default, Flux and Helm would report a resource as healthy before any operator has seen it. */
    @Override
    @Default("{\"observedGeneration\":-1}")
    @JsonPropertyDescription("The progress, results and verdict of the latest run.")
    public BenchmarkStatus getStatus() {
        return super.getStatus();
    }
}
