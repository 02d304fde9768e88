package io.kafkabench.api.status;

/** Lists what can limit a load. */
public enum BottleneckKind {
    None,
    Generator,
    ProducerBuffer,
    ClientSetting,
    Consumers,
    ShareLocks,
    Quota,
    HotPartition,
    SlowBroker,
    Replication,
    BrokerCpu,
    RequestHandlers,
    NetworkThreads,
    Disk,
    Network,
    ConnectionLimit,
    Unknown
}
