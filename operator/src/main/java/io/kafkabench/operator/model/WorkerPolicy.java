package io.kafkabench.operator.model;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.EnvVar;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Holds the worker pod settings that the Helm chart decides, and that a benchmark cannot override.
 *
 * @param operatorAccount the operator's own service account, as namespace/name
 */
public record WorkerPolicy(
        String image,
        String imagePullPolicy,
        boolean allowJvmOptions,
        List<String> imagePullSecrets,
        List<String> architectures,
        String operatorAccount,
        DisruptorRole disruptorRole) {
    /** The AWS library's other variables, and the profiles in a home folder, can make it send any file or run a command. */
    private static final Pattern AWS_VARIABLES = Pattern.compile(
            "HOME|USERPROFILE|AWS_(?!(REGION|DEFAULT_REGION|STS_REGIONAL_ENDPOINTS|ACCESS_KEY_ID|SECRET_ACCESS_KEY|SESSION_TOKEN|ROLE_ARN|ROLE_SESSION_NAME|EC2_METADATA_DISABLED)$).*");

    private static final Pattern CODE_LOADING_VARIABLES =
            Pattern.compile("_?JAVA_.*|JDK_.*|CLASSPATH|PATH|LD_.*|GCONV_PATH|GLIBC_TUNABLES|LOCPATH");
    private static final Pattern RESERVED =
            Pattern.compile("POD_NAME|POD_IP|NODE_NAME|KUBERNETES_.*|KUBECONFIG|KAFKABENCH_.*");

    /** Throws {@link InvalidSpecException} if the spec sets a forbidden environment variable, label or service account. */
    public void check(BenchmarkSpec spec, String namespace) {
        WorkersSpec workers = WorkerPods.settings(spec);
        List<Problem> problems = new ArrayList<>();
        List<EnvVar> env = requireNonNullElse(workers.env(), List.of());
        for (int i = 0; i < env.size(); i++) {
            String name = requireNonNullElse(env.get(i).getName(), "");
            String field = "spec.workers.env[" + i + "].name";
            if (!name.matches("[\\w.-]+") || RESERVED.matcher(name).matches()) {
                problems.add(new Problem(
                        field, name, "must be a variable's name, and not one that the worker needs for itself"));
            } else if (!allowJvmOptions && CODE_LOADING_VARIABLES.matcher(name).matches()) {
                problems.add(new Problem(
                        field,
                        name,
                        "changes how the worker's JVM starts, which needs the chart value worker.allowJvmOptions"));
            } else if (!allowJvmOptions && AWS_VARIABLES.matcher(name).matches()) {
                problems.add(
                        new Problem(
                                field,
                                name,
                                "can make the AWS library send the worker's files or run a command, which needs the chart value worker.allowJvmOptions"));
            }
        }
        requireNonNullElse(workers.labels(), Map.<String, String>of()).keySet().stream()
                .filter(key ->
                        key.startsWith(Labels.DOMAIN) || key.equals(Labels.COMPONENT) || key.equals(Labels.MANAGED_BY))
                .forEach(key -> problems.add(new Problem(
                        "spec.workers.labels." + key, null, "is how the operator finds its pods; use another key")));
        requireNonNullElse(workers.labels(), Map.<String, String>of()).keySet().stream()
                .filter(key -> key.startsWith("strimzi.io/"))
                .forEach(key -> problems.add(new Problem(
                        "spec.workers.labels." + key,
                        null,
                        "is how Strimzi guards the brokers' internal ports; use another key")));
        if (operatorAccount.equals(namespace + "/" + workers.serviceAccountName())) {
            problems.add(new Problem(
                    "spec.workers.serviceAccountName",
                    workers.serviceAccountName(),
                    "is the operator's own, which has rights in other namespaces; create one for the workers"));
        }
        if (!problems.isEmpty()) {
            throw new InvalidSpecException(problems);
        }
    }

    public WorkerPolicy withPullSecrets(List<String> more) {
        return new WorkerPolicy(
                image,
                imagePullPolicy,
                allowJvmOptions,
                Stream.concat(imagePullSecrets.stream(), more.stream()).toList(),
                architectures,
                operatorAccount,
                disruptorRole);
    }
}
