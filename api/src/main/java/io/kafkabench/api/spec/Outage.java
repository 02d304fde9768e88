package io.kafkabench.api.spec;

/** Says which part of a placement is taken to be down. */
public enum Outage {
    None,
    Broker,
    Zone
}
