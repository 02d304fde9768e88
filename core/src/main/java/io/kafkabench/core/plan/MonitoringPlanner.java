package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.spec.PrometheusSpec;
import io.kafkabench.core.check.HttpRules;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks {@code spec.monitoring}, and supplies it for the demo Kafka. */
final class MonitoringPlanner {
    /** Strimzi and the demo Kafka both serve their metrics here. */
    static final MonitoringSpec USUAL_PORT = new MonitoringSpec(9404, null, null, null);

    private static final Pattern DEMO = Pattern.compile("kafkabench-demo(-\\d)?[.:].*");
    private static final String MATCHER =
            "\\s*[a-zA-Z_]\\w*\\s*(=|!=|=~|!~)\\s*(\"([^\"\\\\]++|\\\\.)*+\"|'[^']*+')\\s*";

    private MonitoringPlanner() {}

    /** Returns false only if it is certain that the brokers will not be scraped. */
    static boolean mayScrape(BenchmarkSpec spec) {
        return spec.kafka().strimzi() != null || plan(spec, new FieldParser()) != null;
    }

    static @Nullable MonitoringSpec plan(BenchmarkSpec spec, FieldParser fields) {
        MonitoringSpec monitoring = spec.monitoring();
        if (monitoring == null) {
            return DEMO.matcher(requireNonNullElse(spec.kafka().bootstrapServers(), ""))
                            .matches()
                    ? USUAL_PORT
                    : null;
        }
        if (monitoring.equals(new MonitoringSpec(null, null, null, null))) {
            fields.refuse("monitoring", null, "needs brokerPort, nodeExporterPort, endpoints or prometheus");
        }
        List<MonitoringSpec.Endpoint> endpoints = requireNonNullElse(monitoring.endpoints(), List.of());
        for (int i = 0; i < endpoints.size(); i++) {
            HttpRules.checkUrl(
                    "monitoring.endpoints[" + i + "].url", endpoints.get(i).url(), fields);
        }
        if (monitoring.prometheus() != null) {
            check(monitoring.prometheus(), fields);
        }
        return monitoring;
    }

    private static void check(PrometheusSpec prometheus, FieldParser fields) {
        String field = "monitoring.prometheus.";
        HttpRules.check(field, prometheus.url(), prometheus, fields);
        if (prometheus.selector() != null && !prometheus.selector().matches(MATCHER + "(," + MATCHER + ")*")) {
            fields.refuse(
                    field + "selector",
                    prometheus.selector(),
                    "must be label matchers with commas between and no braces, such as namespace=\"kafka\"");
        }

        requireNonNullElse(prometheus.headers(), Map.<String, String>of()).forEach((name, value) -> {
            if (CredentialDetector.isSetting(name, value)) {
                fields.refuse(
                        field + "headers." + name,
                        null,
                        "is a credential, which anyone who can read this resource would see: use bearerTokenSecret or passwordSecret");
            } else if (!name.matches("[\\w-]{1,100}") || !value.matches("[ -~]{0,1024}")) {
                fields.refuse(
                        field + "headers." + name,
                        null,
                        "must be an HTTP header's name, with a value of up to 1,024 printable ASCII characters");
            }
        });
    }
}
