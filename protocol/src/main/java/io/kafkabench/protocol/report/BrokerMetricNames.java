package io.kafkabench.protocol.report;

import java.util.Set;

/** Names the metrics of one broker that have no place in a run's totals. */
public final class BrokerMetricNames {
    /** The broker's acknowledged bytes per second, as the producers counted them. */
    public static final String ACKED_BYTES = "ackedBytesPerSecond";
    /** The mean time from the send to the acknowledgement. Unlike ackP99Ms, it leaves out waiting for other brokers. */
    public static final String ACK_FROM_SEND = "ackFromSendMeanMs";

    public static final String THROTTLE = "throttleMs";
    /** The share of scheduling periods in which the broker's container reached its CPU limit. */
    public static final String CPU_THROTTLED = "cpuThrottledShare";
    /** The cores that the broker's JVM may use. */
    public static final String CPU_LIMIT = "cpuLimitCores";

    public static final String NODE_CORES = "nodeCpuCores";
    public static final String NODE_BUSY = "nodeCpuBusy";
    /** The share of the network interface's speed that was used, in its busier direction. */
    public static final String NETWORK_BUSY = "networkBusy";
    /** For these, the worst broker is the one with the lowest value. */
    public static final Set<String> LOW_IS_WORSE = Set.of("requestHandlerIdle", "networkThreadIdle");

    private BrokerMetricNames() {}
}
