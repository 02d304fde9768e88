package io.kafkabench.api.spec;

/** Defines the limits that both the CRD schema and the planner enforce on a spec. */
public final class Bounds {
    public static final int WORKERS = 1000;
    public static final int CLIENTS = 10_000;
    public static final int PARTITIONS = 20_000;
    public static final int SCHEMA_CHARACTERS = 65_536;

    /** This limit is large, but a JSON number still represents it exactly. */
    public static final long COUNT = 1_000_000_000_000_000L;

    private Bounds() {}
}
