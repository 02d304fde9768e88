package io.kafkabench.cli.observe;

/** Something that kept a topic from being measured in full. */
enum Caveat {
    ReadForbidden("No record was read, because the user lacks Read on the topic. The rate counts offsets, which include"
            + " any transaction markers and aborted records. Keys, headers and the codec are unknown"),
    NothingRead("No record was read, because the new ones were already removed, the sampled ones were aborted, or the"
            + " fetches failed or timed out. The rate counts offsets. Keys, headers and the codec are unknown"),
    SizesUncertain("The sample's mean size is more than 10% off that of the logs' growth, as happens with rare large"
            + " records. Check the sizes, or use fewer --topics, which gives each a larger sample"),
    CompressionDiffers("Generated records compress more than 10% better or worse than the observed ones, so the"
            + " brokers get other amounts of bytes. For the true ratio, use records.sample"),
    LongLinger(
            "linger.ms is a guess, and long enough to dominate the latencies. If the producers send in bursts, and do"
                    + " not wait that long, lower it before you set a latency threshold"),
    PartlyRead("Part of the sample could not be read, because records were removed, or fetches failed or timed out"),
    SettingsUnknown("The topic's settings are unknown, because Kafka did not give them. The user needs DescribeConfigs"
            + " on the topic"),
    PartitionsSilent("Some partitions had no leader or did not answer, so their traffic is missing from the rate"),
    Retention("Retention removed some records as soon as they were written. The rate includes them, and the sizes do"
            + " not"),
    Skewed("The busiest partition took over twice its share of the records, which the benchmark may not reproduce");

    final String text;

    Caveat(String text) {
        this.text = text;
    }
}
