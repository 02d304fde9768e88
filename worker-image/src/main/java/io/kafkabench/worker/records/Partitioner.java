package io.kafkabench.worker.records;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.core.plan.ProducerLimits;
import io.kafkabench.worker.topics.Partitions;
import java.util.SplittableRandom;
import org.apache.commons.codec.digest.MurmurHash2;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the key and partition of each of one producer's records. A tracking ID numbers a record within its partition,
 * so the partition must be known before the record is sent. Not thread-safe.
 *
 * <p>Keys are hashed as Kafka hashes them. Records without a key stay on one partition for a number of bytes, as with
 * Kafka's sticky partitioner. The partitions then take strict turns, so a slow broker is not avoided.
 */
public final class Partitioner {
    public static final int KEY_BYTES = ProducerLimits.KEY_BYTES;

    private final Partitions partitions;
    private final KeyDistribution distribution;
    private final int keyCount;
    private final int producers;
    private final UniformRandomProvider random;
    private final DiscreteSampler zipf;
    private final byte[] key = new byte[KEY_BYTES];
    private int turn;
    private long stickyBytesLeft;

    public Partitioner(RecordPlan plan, Partitions partitions, int producer, int producers) {
        this.partitions = partitions;
        this.distribution = plan.keys();
        this.keyCount = plan.keyCount();
        this.producers = producers;
        this.random = new SplittableRandom(plan.seed() * 31 + producer).split()::nextLong;
        this.zipf = RejectionInversionZipfSampler.of(random, keyCount, 1);
        this.turn = keyed() ? producer % keyCount : (int) ((long) partitions.count() * producer / producers) - 1;
        key[0] = 'k';
    }

    public boolean keyed() {
        return distribution != KeyDistribution.None;
    }

    /** Returns the key that {@link #next} last chose, or null if records have no keys. The array is reused. */
    public byte @Nullable [] key() {
        return keyed() ? key : null;
    }

    public int next(int recordBytes, long stickyBytes) {
        if (keyed()) {
            return nextKeyed();
        }
        if (stickyBytesLeft <= 0) {
            turn = (turn + 1) % partitions.count();
            stickyBytesLeft = stickyBytes;
        }
        stickyBytesLeft -= recordBytes;
        return turn;
    }

    private int nextKeyed() {
        int number;
        if (distribution == KeyDistribution.RoundRobin) {
            number = turn;
            turn = (turn + producers) % keyCount;
        } else if (distribution == KeyDistribution.Uniform) {
            number = random.nextInt(keyCount);
        } else {
            number = zipf.sample() - 1;
        }
        for (int i = KEY_BYTES - 1, rest = number; i > 0; i--, rest /= 10) {
            key[i] = (byte) ('0' + rest % 10);
        }
        return partitions.byHash(number, MurmurHash2.hash32(key, KEY_BYTES) & Integer.MAX_VALUE);
    }
}
