package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures SASL authentication. */
@ValidationRule(
        value = "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username) && !has(self.passwordSecret) : "
                + "has(self.username) && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)",
        message =
                "set username and passwordSecret, except that GSSAPI takes no password, and AWS_MSK_IAM takes neither")
@ValidationRule(
        value = "(self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)",
        message = "tokenUrl goes with OAUTHBEARER, and only with it")
@RecordBuilder
public record SaslSpec(
        @JsonPropertyDescription(
                "The SASL mechanism. GSSAPI is Kerberos. AWS_MSK_IAM takes its role from workers.serviceAccountName and turns TLS"
                        + " on.")
        @Required
        SaslMechanism mechanism,

        @JsonPropertyDescription(
                "The user name. With OAUTHBEARER it is the client ID, and with GSSAPI the Kerberos principal.")
        @Size(min = 1, max = 512)
        @Nullable
        String username,

        @JsonPropertyDescription(
                "The password or, with OAUTHBEARER, the client secret. A line break at its end is ignored.")
        @Nullable
        SecretKeyRef passwordSecret,

        @JsonPropertyDescription("The token endpoint for the client credentials grant. It is only for OAUTHBEARER.")
        @Size(max = 2048)
        @Pattern(Syntax.HTTP_URL)
        @Nullable
        String tokenUrl,

        @JsonPropertyDescription("The scope to request. It is only for OAUTHBEARER. Default none.")
        @Size(min = 1, max = 512)
        @Nullable
        String scope,

        @JsonPropertyDescription("The principal's keytab. It is only for GSSAPI.") @Nullable
        SecretKeyRef keytabSecret,

        @JsonPropertyDescription("The krb5.conf file, which names the realm and its KDC. It is only for GSSAPI.")
        @Nullable
        SecretKeyRef krb5ConfSecret,

        @JsonPropertyDescription(
                "The first part of the brokers' Kerberos principal. It is only for GSSAPI. Default kafka.")
        @Size(min = 1, max = 256)
        @Nullable
        String serviceName) {}
