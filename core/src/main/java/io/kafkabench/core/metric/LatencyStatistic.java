package io.kafkabench.core.metric;

/** Lists the metrics that every latency has, under their names in the results. */
public enum LatencyStatistic {
    minMs("lowest latency", 0),
    meanMs("mean", 0),
    stdDevMs("standard deviation", 0),
    p50Ms("median", 50),
    p75Ms("75th percentile", 75),
    p90Ms("90th percentile", 90),
    p95Ms("95th percentile", 95),
    p99Ms("99th percentile", 99),
    p995Ms("99.5th percentile", 99.5),
    p999Ms("99.9th percentile", 99.9),
    p9999Ms("99.99th percentile", 99.99),
    maxMs("highest latency", 100);

    private final String noun;
    private final double percentile;

    LatencyStatistic(String noun, double percentile) {
        this.noun = noun;
        this.percentile = percentile;
    }

    /** Returns 0 for a statistic that is not a percentile. */
    public double percentile() {
        return percentile;
    }

    String description() {
        return "The " + noun + ".";
    }

    boolean exported() {
        return this == p50Ms || this == p99Ms || this == p999Ms || this == maxMs;
    }
}
