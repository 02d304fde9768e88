package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.Toleration;
import io.fabric8.kubernetes.api.model.TopologySpreadConstraint;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Configures the worker pods. {@code kafkabench run} uses only count, startTimeout and the memory in resources. */
@RecordBuilder
public record WorkersSpec(
        @JsonPropertyDescription(
                "The number of worker pods. Producers and consumers are spread evenly over them. Default 1.")
        @Min(1)
        @Max(Bounds.WORKERS)
        @Nullable
        Integer count,

        @JsonPropertyDescription("Whether each worker gets a node of its own. Default Required.") @Nullable
        AntiAffinity antiAffinity,

        @JsonPropertyDescription(
                "How long the workers may take to be scheduled, connect and join their groups, from 5s to"
                        + " 24h. Default 5m.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String startTimeout,

        @JsonPropertyDescription(
                "The CPU and memory of each worker. By default a worker requests half a CPU and the memory"
                        + " that its clients' buffers need, and has no limits.")
        @Nullable
        ResourceRequirements resources,

        @JsonPropertyDescription("The labels that a worker's node must have.") @Size(max = 50) @Nullable
        Map<String, String> nodeSelector,

        @JsonPropertyDescription("The taints that the workers tolerate.") @Size(max = 50) @Nullable
        List<Toleration> tolerations,

        @JsonPropertyDescription("Further scheduling rules. They are added to antiAffinity.") @Nullable
        Affinity affinity,

        @JsonPropertyDescription(
                "How the workers are spread over zones. A constraint with no labelSelector selects this run's"
                        + " workers.")
        @Size(max = 10)
        @Nullable
        List<TopologySpreadConstraint> topologySpreadConstraints,

        @JsonPropertyDescription("Further labels for the worker pods.") @Size(max = 50) @Nullable
        Map<String, String> labels,

        @JsonPropertyDescription("Further annotations for the worker pods.") @Size(max = 50) @Nullable
        Map<String, String> annotations,

        @JsonPropertyDescription(
                "Environment variables for the workers. Those that change how the JVM starts are refused "
                        + "unless the chart allows them.")
        @Size(max = 50)
        @Nullable
        List<EnvVar> env,

        @JsonPropertyDescription(
                "The service account of the workers, for cloud identity. Default: one created for the run.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String serviceAccountName,

        @JsonPropertyDescription("The Secrets for pulling the worker image.") @Size(max = 10) @Nullable
        List<LocalObjectReference> imagePullSecrets,

        @JsonPropertyDescription("The priority class of the worker pods.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String priorityClassName) {}
