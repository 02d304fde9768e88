package io.kafkabench.api.spec;

/** The limits that both the schema and the planner hold a spec to. */
public final class Bounds {
    public static final int WORKERS = 1000;
    public static final int CLIENTS = 10_000;
    public static final int PARTITIONS = 20_000;

    /** Large, and still exact as a JSON number. */
    public static final long COUNT = 1_000_000_000_000_000L;

    private Bounds() {}
}
