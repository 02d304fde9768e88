package io.kafkabench.worker.records;

import io.kafkabench.protocol.plan.RecordPlan;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.MurmurHash2;

/** Holds all the keys of a workload, each with the hash by which Kafka would choose its partition. Immutable. */
public final class Keys {
    static final Keys NONE = new Keys(ByteStrings.ofSize(new byte[0], 1));

    private static final int NUMBER_DIGITS = 7;

    private final ByteStrings strings;
    private final int[] hashes;

    Keys(ByteStrings strings) {
        this.strings = strings;
        this.hashes = new int[strings.count()];
        byte[] reused = new byte[strings.largest()];
        Arrays.setAll(hashes, index -> {
            byte[] key = strings.copy(index, reused);
            return key == null ? 0 : MurmurHash2.hash32(key, key.length) & Integer.MAX_VALUE;
        });
    }

    /** A key ends in its number. A longer one starts with a k, and has random hex digits between, as IDs do. */
    static Keys generate(RecordPlan plan) {
        int size = plan.keyBytes();
        if (size == 0) {
            return NONE;
        }
        byte[] bytes = new byte[size * plan.keyCount()];
        SplittableRandom random = new SplittableRandom(plan.seed()).split();
        int numberAt = Math.max(0, size - NUMBER_DIGITS);
        for (int number = 0; number < plan.keyCount(); number++) {
            int start = number * size;
            bytes[start] = 'k';
            TextGenerator.hex(random, bytes, start + 1, start + numberAt);
            for (int i = size - 1, rest = number; i >= numberAt; i--, rest /= 10) {
                bytes[start + i] = (byte) ('0' + rest % 10);
            }
        }
        return new Keys(ByteStrings.ofSize(bytes, size));
    }

    public ByteStrings strings() {
        return strings;
    }

    int hash(int index) {
        return hashes[index];
    }

    public boolean anyNull() {
        return IntStream.range(0, strings.count()).anyMatch(index -> strings.length(index) == ByteStrings.NULL);
    }
}
