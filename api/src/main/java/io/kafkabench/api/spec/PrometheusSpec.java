package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names a server with Prometheus's query API, and how to log in to it. */
@RecordBuilder
public record PrometheusSpec(
        @JsonPropertyDescription("Its URL, with any path that comes before /api/v1.")
        @Required
        @Size(max = 2048)
        @Pattern(Syntax.HTTP_URL)
        String url,

        @JsonPropertyDescription("The label matchers that select this cluster's series, such as namespace=\"kafka\".")
        @Size(max = 1024)
        @Nullable
        String selector,

        @JsonPropertyDescription("A token to send as a bearer token.") @Nullable
        SecretKeyRef bearerTokenSecret,

        @JsonPropertyDescription("The user name for basic authentication.") @Size(min = 1, max = 512) @Nullable
        String username,

        @JsonPropertyDescription("The password for basic authentication.") @Nullable
        SecretKeyRef passwordSecret,

        @JsonPropertyDescription("The certificates to trust, and a client certificate, for an https URL.") @Nullable
        TlsSpec tls,

        @JsonPropertyDescription("Further HTTP headers, such as X-Scope-OrgID. Credentials are refused here.")
        @Size(max = 10)
        @Nullable
        Map<String, String> headers)
        implements HttpLogin {}
