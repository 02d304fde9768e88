package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.spec.DisruptionSpec;
import io.kafkabench.api.spec.WorkersSpec;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses the disruptions of brokers that cannot be done where a run takes place. Each check throws {@link InvalidSpecException}. */
public final class DisruptionSupport {
    /** With fewer brokers, the embedded Kafka loses its controller quorum along with any one of them. */
    public static final int MIN_EMBEDDED_BROKERS = 3;

    private static final String LABEL_NAME = "[a-zA-Z0-9]([\\w.-]{0,61}[a-zA-Z0-9])?";

    private DisruptionSupport() {}

    public static void checkKubernetes(RunPlanner planner, DisruptorRole role) {
        check(planner, (spec, fields) -> {
            if (spec.kafka().brokerPods() == null && spec.kafka().strimzi() == null) {
                fields.refuse(
                        "kafka.brokerPods",
                        null,
                        "is required with disruptions, to say which pods may be touched, such as {namespace: kafka, selector: {app: kafka}}");
            }
            if (Sections.orEmpty(spec.workers(), WorkersSpec.class).serviceAccountName() == null) {
                fields.refuse(
                        "workers.serviceAccountName",
                        null,
                        "is required with disruptions. Create a service account for it, and grant it the right with: "
                                + role.bindCommand(
                                        Optional.ofNullable(spec.kafka().brokerPods())
                                                .map(BrokerPodsSpec::namespace)
                                                .orElse("NAMESPACE"),
                                        "NAMESPACE",
                                        "NAME"));
            }
            each(spec, (index, disruption) -> {
                if (disruption.action() == DisruptionAction.Freeze) {
                    fields.refuse(
                            DisruptionPlanner.field(index, "action"),
                            disruption.action(),
                            "works only with `kafkabench run --embedded`. In a cluster, use Restart, Kill or RollingRestart");
                }
                fields.forbid(
                        DisruptionPlanner.field(index, "duration"),
                        disruption.duration(),
                        "works only with `kafkabench run --embedded`, since Kubernetes replaces a pod at once");
            });
        });
    }

    public static void checkEmbedded(RunPlanner planner, int brokers) {
        check(planner, (spec, fields) -> {
            if (brokers < MIN_EMBEDDED_BROKERS) {
                fields.refuse(
                        "disruptions",
                        null,
                        "need at least " + MIN_EMBEDDED_BROKERS + " brokers. Add --brokers " + MIN_EMBEDDED_BROKERS);
                return;
            }
            each(spec, (index, disruption) -> {
                String broker = requireNonNullElse(disruption.broker(), "");
                if (broker.matches("\\d{1,9}") && Integer.parseInt(broker) >= brokers) {
                    fields.refuse(
                            DisruptionPlanner.field(index, "broker"),
                            broker,
                            "must be Busiest or the ID of an embedded broker, from 0 to " + (brokers - 1));
                }
            });
        });
    }

    /** Checks a local run against a Kafka that was started by someone else. */
    public static void checkExternal(RunPlanner planner) {
        check(
                planner,
                (spec, fields) -> fields.refuse(
                        "disruptions",
                        null,
                        "cannot be done to this Kafka from here. Use --embedded --brokers 3, or apply the benchmark in the brokers' Kubernetes cluster"));
    }

    /** An empty or malformed selector could match pods that the user did not mean. */
    static void checkSelector(@Nullable BrokerPodsSpec pods, FieldParser fields) {
        if (pods == null) {
            return;
        }
        if (pods.selector().isEmpty()) {
            fields.refuse("kafka.brokerPods.selector", null, "needs at least one label");
        }
        pods.selector().forEach((key, value) -> {
            if (!key.matches("([a-z0-9.-]{1,253}/)?" + LABEL_NAME) || !value.matches("(" + LABEL_NAME + ")?")) {
                fields.refuse(
                        "kafka.brokerPods.selector", key + ": " + value, "must be a Kubernetes label and its value");
            }
        });
    }

    static boolean disruptsBrokers(BenchmarkSpec spec) {
        return spec.disruptions() != null && spec.disruptions().stream().anyMatch(each -> each.consumers() == null);
    }

    private static void check(RunPlanner planner, BiConsumer<BenchmarkSpec, FieldParser> rules) {
        planner.candidates().stream()
                .filter(each -> disruptsBrokers(each.spec()))
                .forEach(each -> each.variant().check(() -> {
                    FieldParser fields = new FieldParser();
                    rules.accept(each.spec(), fields);
                    fields.throwIfAny();
                    return each;
                }));
    }

    private static void each(BenchmarkSpec spec, BiConsumer<Integer, DisruptionSpec> rule) {
        List<DisruptionSpec> all = requireNonNull(spec.disruptions());
        IntStream.range(0, all.size())
                .filter(index -> all.get(index).consumers() == null)
                .forEach(index -> rule.accept(index, all.get(index)));
    }
}
