package io.kafkabench.api.spec;

/** Lists the kinds of consumer. */
public enum ConsumerType {
    Consumer,
    Share
}
