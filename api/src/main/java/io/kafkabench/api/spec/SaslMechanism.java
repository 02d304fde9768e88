package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Lists the supported SASL mechanisms under Kafka's names. */
public enum SaslMechanism {
    PLAIN,
    @JsonProperty("SCRAM-SHA-256")
    SCRAM_SHA_256,
    @JsonProperty("SCRAM-SHA-512")
    SCRAM_SHA_512,
    OAUTHBEARER,
    AWS_MSK_IAM,
    GSSAPI;

    public String kafkaName() {
        return this == AWS_MSK_IAM ? name() : name().replace('_', '-');
    }
}
