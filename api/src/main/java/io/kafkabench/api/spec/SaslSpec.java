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
                + "has(self.username) && has(self.passwordSecret)",
        message = "set username and passwordSecret, except with AWS_MSK_IAM, which takes neither")
@ValidationRule(
        value = "(self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)",
        message = "tokenUrl goes with OAUTHBEARER, and only with it")
@RecordBuilder
public record SaslSpec(
        @JsonPropertyDescription(
                "The SASL mechanism. AWS_MSK_IAM takes its role from workers.serviceAccountName and turns TLS" + " on.")
        @Required
        SaslMechanism mechanism,

        @JsonPropertyDescription("The user name or, with OAUTHBEARER, the client ID.")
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
        String scope) {}
