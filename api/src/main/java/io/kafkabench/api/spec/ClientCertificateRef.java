package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Refers to a certificate and its private key in one Secret. */
@RecordBuilder
public record ClientCertificateRef(
        @JsonPropertyDescription("The name of a Secret in the benchmark's namespace.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String name,

        @JsonPropertyDescription("The key that holds the PEM certificate chain. Default tls.crt.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_KEY)
        @Nullable
        String certificateKey,

        @JsonPropertyDescription(
                "The key that holds the unencrypted PEM private key (PKCS#8, PKCS#1 or SEC 1). Default " + "tls.key.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_KEY)
        @Nullable
        String privateKeyKey) {}
