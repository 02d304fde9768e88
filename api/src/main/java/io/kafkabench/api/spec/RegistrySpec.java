package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Names a server with the API of Confluent's Schema Registry, and how to log in to it. */
@RecordBuilder
public record RegistrySpec(
        @JsonPropertyDescription(
                "Its URL, with any path that comes before /subjects. Default: schema.registry.url in the client file.")
        @Size(max = 2048)
        @Pattern(Syntax.HTTP_URL)
        @Nullable
        String url,

        @JsonPropertyDescription("A token to send as a bearer token.") @Nullable
        SecretKeyRef bearerTokenSecret,

        @JsonPropertyDescription("The user name for basic authentication. Default: the login in the client file.")
        @Size(min = 1, max = 512)
        @Nullable
        String username,

        @JsonPropertyDescription("The password for basic authentication.") @Nullable
        SecretKeyRef passwordSecret,

        @JsonPropertyDescription("The certificates to trust, and a client certificate, for an https URL.") @Nullable
        TlsSpec tls)
        implements HttpLogin {}
