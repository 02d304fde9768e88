package io.kafkabench.protocol.client;

import java.util.Set;

/** Names the settings of share groups. */
public final class ShareSettings {
    public static final String ACKNOWLEDGEMENT_MODE = "share.acknowledgement.mode";
    public static final String ACQUIRE_MODE = "share.acquire.mode";

    /** This broker setting limits the records of a partition that a share group has in flight. */
    public static final String RECORD_LOCKS = "group.share.partition.max.record.locks";

    /** KafkaShareConsumer refuses these settings. */
    public static final Set<String> NOT_FOR_SHARE_GROUPS = Set.of(
            "auto.offset.reset",
            "enable.auto.commit",
            "group.instance.id",
            "isolation.level",
            "partition.assignment.strategy",
            "interceptor.classes",
            "session.timeout.ms",
            "heartbeat.interval.ms",
            "group.protocol",
            "group.remote.assignor");

    private ShareSettings() {}
}
