package io.kafkabench.worker.records;

import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.worker.topics.Partitions;
import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/**
 * Chooses the key and partition of each of one producer's records. A tracking ID numbers a record within its partition,
 * so the partition must be known before the record is sent. Not thread-safe.
 *
 * <p>Keys are hashed as Kafka hashes them. Records without a key stay on one partition for a number of bytes, as with
 * Kafka's sticky partitioner. The partitions then take strict turns, so a slow broker is not avoided.
 */
public final class Partitioner {
    public static final int NO_KEY = -1;

    private static final int RECORD_OVERHEAD = 9;

    private final Partitions partitions;
    private final Payloads payloads;
    private final Keys keys;
    private final KeyDistribution distribution;
    private final int keyCount;
    private final int keyStep;
    private final UniformRandomProvider random;
    private final DiscreteSampler zipf;
    private int key = NO_KEY;
    private int keyTurn;
    private int turn;
    private long stickyBytesLeft;

    public Partitioner(RecordPlan plan, Payloads payloads, Partitions partitions, int producer, int producers) {
        this.partitions = partitions;
        this.payloads = payloads;
        this.keys = payloads.keys();
        this.distribution = plan.keys();
        this.keyCount = plan.keyCount();
        this.keyStep = producers % keyCount;
        this.random = new SplittableRandom(plan.seed() * 31 + producer).split()::nextLong;
        this.zipf = RejectionInversionZipfSampler.of(random, keyCount, 1);
        this.keyTurn = producer % keyCount;
        this.turn = (int) ((long) partitions.count() * producer / producers) - 1;
    }

    /** Returns true if any record may have a key. */
    public boolean keyed() {
        return keys.strings().count() > 0;
    }

    /** Returns the index among the payloads' keys that {@link #next} last chose, or {@link #NO_KEY}. */
    public int key() {
        return key;
    }

    /** Returns the partition for this record of the payloads. */
    public int next(int record, long stickyBytes) {
        if (payloads.hasOwnKeys()) {
            key = keys.strings().length(record) == ByteStrings.NULL ? NO_KEY : record;
            if (key != NO_KEY) {
                // The low bits choose the partition. The high ones choose the topic, which is then the same for a key.
                return partitions.byHash(keys.hash(key) >>> 20, keys.hash(key));
            }
        } else if (distribution != KeyDistribution.None) {
            key = nextKey();
            return partitions.byHash(key, keys.hash(key));
        }
        if (stickyBytesLeft <= 0) {
            nextInTurn();
            stickyBytesLeft = stickyBytes;
        }
        stickyBytesLeft -= payloads.bytes(record) + RECORD_OVERHEAD;
        return turn;
    }

    /** Moves records without a key on to the next partition, and returns it. */
    public int nextInTurn() {
        turn = (turn + 1) % partitions.count();
        return turn;
    }

    private int nextKey() {
        if (distribution == KeyDistribution.RoundRobin) {
            int number = keyTurn;
            keyTurn += keyTurn + keyStep < keyCount ? keyStep : keyStep - keyCount;
            return number;
        }
        return distribution == KeyDistribution.Uniform ? random.nextInt(keyCount) : zipf.sample() - 1;
    }
}
