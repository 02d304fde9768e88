package io.kafkabench.worker.payload;

import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.spec.KeyDistribution;
import io.kafkabench.core.plan.ProducerLimits;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.wire.Codecs;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Gives one producer's records their keys and partitions. A record's stamp numbers it within its partition, so
 * the partition must be known before the record is sent. Not thread-safe.
 *
 * <p>Keys go where Kafka's own hash puts them. Records with no key stay on one partition for a run of bytes, as
 * they do under Kafka's sticky partitioner, and the partitions take turns, so a slow broker is not routed around.
 */
public final class Routing {
    public static final int KEY_BYTES = ProducerLimits.KEY_BYTES;

    private final Partitions partitions;
    private final KeyDistribution distribution;
    private final int keyCount;
    private final int producers;
    private final double[] zipf;
    private final SplittableRandom random;
    private final byte[] key = new byte[KEY_BYTES];
    private int turn;
    private long runLeft;

    /** {@code zipf} comes from {@link #zipfTable}, and is shared. */
    public Routing(RecordPlan plan, Partitions partitions, double[] zipf, int producer, int producers) {
        this.partitions = partitions;
        this.distribution = plan.keys();
        this.keyCount = plan.keyCount();
        this.producers = producers;
        this.zipf = zipf;
        this.random = new SplittableRandom(plan.seed() * 31 + producer).split();
        this.turn = keyed() ? producer % keyCount : (int) ((long) partitions.count() * producer / producers) - 1;
        key[0] = 'k';
    }

    /** The running sum of 1/n, or nothing if the plan has no use for it. */
    public static double[] zipfTable(RecordPlan plan) {
        double[] table = new double[plan.keys() == KeyDistribution.Zipf ? plan.keyCount() : 0];
        for (int i = 0; i < table.length; i++) {
            table[i] = (i == 0 ? 0 : table[i - 1]) + 1.0 / (i + 1);
        }
        return table;
    }

    public boolean keyed() {
        return distribution != KeyDistribution.None;
    }

    /** The key of the record that was last routed. The array is reused. */
    public byte @Nullable [] key() {
        return keyed() ? key : null;
    }

    public int next(int recordBytes, long runBytes) {
        if (keyed()) {
            return nextKeyed();
        }
        if (runLeft <= 0) {
            turn = (turn + 1) % partitions.count();
            runLeft = runBytes;
        }
        runLeft -= recordBytes;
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
            int found = Arrays.binarySearch(zipf, random.nextDouble() * zipf[keyCount - 1]);
            number = found >= 0 ? found : -found - 1;
        }
        for (int i = KEY_BYTES - 1, rest = number; i > 0; i--, rest /= 10) {
            key[i] = (byte) ('0' + rest % 10);
        }
        return partitions.byHash(number, Codecs.keyHash(key));
    }
}
