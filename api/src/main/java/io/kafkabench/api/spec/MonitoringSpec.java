package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says where worker 0 reads the brokers' metrics. The sources can be combined. */
@RecordBuilder
public record MonitoringSpec(
        @JsonPropertyDescription("The port on which each broker's advertised host serves /metrics.")
        @Min(1)
        @Max(65535)
        @Nullable
        Integer brokerPort,

        @JsonPropertyDescription("The port of the node exporter on each broker's advertised host.")
        @Min(1)
        @Max(65535)
        @Nullable
        Integer nodeExporterPort,

        @JsonPropertyDescription(
                "Further pages to scrape. A broker may have several, such as its own and its node exporter's.")
        @Size(min = 1, max = 200)
        @Nullable
        List<Endpoint> endpoints,

        @JsonPropertyDescription(
                "A Prometheus that scrapes the brokers. A window must be at least four of its scrape intervals long.")
        @Nullable
        PrometheusSpec prometheus) {
    /** Names one page of metrics. */
    @RecordBuilder
    public record Endpoint(
            @JsonPropertyDescription("The ID of the broker that the page describes.")
            @Required
            @Min(0)
            @Max(Integer.MAX_VALUE)
            Integer broker,

            @JsonPropertyDescription("The page's URL.") @Required @Size(max = 2048) @Pattern(Syntax.HTTP_URL)
            String url) {}
}
