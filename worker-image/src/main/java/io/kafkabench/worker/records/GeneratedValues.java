package io.kafkabench.worker.records;

import io.kafkabench.api.spec.PayloadKind;
import io.kafkabench.protocol.plan.RecordPlan;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** Generates the values of {@code records.payload}, in one size or in a mix of sizes. */
final class GeneratedValues {
    private static final List<PayloadKind> MIXED =
            List.of(PayloadKind.Json, PayloadKind.LogLine, PayloadKind.Text, PayloadKind.Random);

    /** A value in a mix needs this much for its bounds, its place and the order while it is made. */
    private static final int BYTES_PER_ENTRY = 24;

    private final RecordPlan plan;
    private final List<PayloadKind> kinds;
    private final SplittableRandom random;
    private final TextGenerator text;
    private byte[] randomBytes = new byte[0];

    GeneratedValues(RecordPlan plan) {
        this.plan = plan;
        this.kinds = plan.payload() == PayloadKind.Mixed ? MIXED : List.of(plan.payload());
        this.random = new SplittableRandom(plan.seed());
        this.text = new TextGenerator(random);
    }

    Payloads generate(double needed) {
        return plan.sizes() == null ? ofOneSize(needed) : ofMix(plan.sizes(), needed);
    }

    private Payloads ofOneSize(double needed) {
        int size = plan.size();
        // Each value of a mixed payload has a place of its own, which takes four bytes.
        int count = (int) Math.max(
                1,
                Math.min((long) Math.ceil(needed), plan.poolBytes() / (kinds.size() == 1 ? size : Math.max(size, 16))));
        byte[] bytes = new byte[count * size];
        for (int i = 0; i < count; i++) {
            fill(kind(i), bytes, i * size, size);
        }
        return Payloads.around(
                plan,
                ByteStrings.ofSize(bytes, size),
                IntStream.range(0, kinds.size() == 1 ? 1 : count)
                        .mapToObj(i -> place(kind(i), size))
                        .toArray(TrackingId.Place[]::new));
    }

    /**
     * The sizes come in rounds, each of which has them in their exact proportions and in a new order. If one round is
     * larger than the pool, the values of each size repeat within it.
     */
    private Payloads ofMix(List<RecordPlan.Size> mix, double needed) {
        int divisor = mix.stream()
                .map(each -> BigInteger.valueOf(each.weight()))
                .reduce(BigInteger::gcd)
                .orElseThrow()
                .intValue();
        int[] round = IntStream.range(0, mix.size())
                .flatMap(index ->
                        IntStream.generate(() -> index).limit(mix.get(index).weight() / divisor))
                .toArray();
        long roundBytes =
                Arrays.stream(round).mapToLong(index -> mix.get(index).bytes()).sum();
        int rounds = (int) Math.max(
                1,
                Math.min(
                        Math.ceil(needed / round.length),
                        (double) plan.poolBytes() / (roundBytes + (long) BYTES_PER_ENTRY * round.length)));
        double fitting = roundBytes <= plan.poolBytes()
                ? 1
                : (double) (plan.poolBytes()
                                - mix.stream().mapToLong(RecordPlan.Size::bytes).sum())
                        / roundBytes;
        int[] distinct = mix.stream()
                .mapToInt(each -> (int) Math.ceil(fitting * rounds * each.weight() / divisor))
                .toArray();
        int[] starts = new int[mix.size() + 1];
        for (int index = 0; index < mix.size(); index++) {
            starts[index + 1] = starts[index] + distinct[index] * mix.get(index).bytes();
        }
        byte[] bytes = new byte[starts[mix.size()]];
        int[] bounds = new int[2 * rounds * round.length];
        TrackingId.Place[] places = new TrackingId.Place[rounds * round.length];
        int[] used = new int[mix.size()];
        for (int i = 0; i < places.length; i++) {
            if (i % round.length == 0) {
                ArraySampler.shuffle(random::nextLong, round);
            }
            int index = round[i % round.length];
            int size = mix.get(index).bytes();
            int value = used[index] % distinct[index];
            bounds[2 * i] = starts[index] + value * size;
            bounds[2 * i + 1] = size;
            places[i] = place(kind(value), size);
            if (used[index]++ == value) {
                fill(kind(value), bytes, bounds[2 * i], size);
            }
        }
        return Payloads.around(plan, ByteStrings.at(bytes, bounds), places);
    }

    private PayloadKind kind(int value) {
        return kinds.get(value % kinds.size());
    }

    private void fill(PayloadKind kind, byte[] into, int at, int size) {
        if (kind == PayloadKind.Random) {
            int length = (int) Math.round(size * (plan.randomPercent() / 100.0));
            randomBytes = randomBytes.length == length ? randomBytes : new byte[length];
            random.nextBytes(randomBytes);
            System.arraycopy(randomBytes, 0, into, at, length);
        } else if (kind != PayloadKind.Zeros) {
            System.arraycopy(text.value(kind, size, place(kind, size) != TrackingId.Place.Header), 0, into, at, size);
        }
    }

    private static TrackingId.Place place(PayloadKind kind, int size) {
        return switch (kind) {
            case Json ->
                size >= TrackingId.JSON_OPENING.length() + TrackingId.HEX_BYTES + "\"}".length()
                        ? TrackingId.Place.Json
                        : TrackingId.Place.Header;
            case Text, LogLine -> size >= TrackingId.HEX_BYTES ? TrackingId.Place.Text : TrackingId.Place.Header;
            case Random, Zeros, Mixed -> size >= TrackingId.BYTES ? TrackingId.Place.Binary : TrackingId.Place.Header;
        };
    }
}
