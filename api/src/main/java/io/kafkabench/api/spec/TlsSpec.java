package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Configures the trusted certificates and the client certificate, all in PEM format. */
@RecordBuilder
public record TlsSpec(
        @JsonPropertyDescription(
                "The PEM certificates of the authorities that signed the brokers' certificates. Default: the"
                        + " public authorities.")
        @Size(min = 1, max = 10)
        @Nullable
        List<SecretKeyRef> trustedCertificates,

        @JsonPropertyDescription("The client's certificate and private key, for mutual TLS.") @Nullable
        ClientCertificateRef clientCertificate) {}
