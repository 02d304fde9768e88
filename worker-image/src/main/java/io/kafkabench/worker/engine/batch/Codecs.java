package io.kafkabench.worker.engine.batch;

import java.util.List;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.CompressionType;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;

/** Gives access to Kafka's compression codecs outside a client. */
public final class Codecs {
    public static final List<String> NAMES = List.of("gzip", "snappy", "lz4", "zstd");

    private Codecs() {}

    static Compression configured(ProducerConfig config) {
        CompressionType type = CompressionType.forName(config.getString(ProducerConfig.COMPRESSION_TYPE_CONFIG));
        return switch (type) {
            case GZIP ->
                Compression.gzip()
                        .level(config.getInt(ProducerConfig.COMPRESSION_GZIP_LEVEL_CONFIG))
                        .build();
            case LZ4 ->
                Compression.lz4()
                        .level(config.getInt(ProducerConfig.COMPRESSION_LZ4_LEVEL_CONFIG))
                        .build();
            case ZSTD ->
                Compression.zstd()
                        .level(config.getInt(ProducerConfig.COMPRESSION_ZSTD_LEVEL_CONFIG))
                        .build();
            case NONE, SNAPPY -> Compression.of(type).build();
        };
    }

    /** Returns the size of a record batch that holds these records, compressed with the codec. */
    static int batchBytes(String codec, List<SimpleRecord> records) {
        return MemoryRecords.withRecords(
                        Compression.of(CompressionType.forName(codec)).build(), records.toArray(SimpleRecord[]::new))
                .sizeInBytes();
    }
}
