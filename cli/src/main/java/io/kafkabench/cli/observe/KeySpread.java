package io.kafkabench.cli.observe;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.kafkabench.api.spec.KeyDistribution;
import java.util.Collection;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;

/** The distribution and number of keys that would repeat as often as those of a sample. */
record KeySpread(KeyDistribution distribution, int count) {
    static final int MAX_COUNT = 1_000_000;

    /** Fits each distribution to the number of different keys, and takes the one that better explains the repeats. */
    static KeySpread fit(LongStream keyHashes) {
        Collection<Long> counts =
                keyHashes.boxed().collect(groupingBy(hash -> hash, counting())).values();
        double records = counts.stream().mapToLong(count -> count).sum();
        if (counts.size() == records) {
            return new KeySpread(KeyDistribution.Uniform, MAX_COUNT);
        }
        int uniform = solve(counts.size(), keys -> -keys * Math.expm1(-records / keys));
        int zipf = solve(counts.size(), keys -> distinctWithZipf(keys, records));
        // These are the chances that two records have the same key.
        double seen =
                counts.stream().mapToDouble(count -> count * (count - 1.0)).sum() / (records * (records - 1));
        double withUniform = 1.0 / uniform;
        double withZipf = (Math.PI * Math.PI / 6 - 1 / (zipf + 0.5)) / Math.pow(harmonic(zipf), 2);
        return counts.size() > 1 && seen > Math.max(1.05 * withUniform, Math.sqrt(withUniform * withZipf))
                ? new KeySpread(KeyDistribution.Zipf, zipf)
                : new KeySpread(KeyDistribution.Uniform, uniform);
    }

    KeySpread times(double factor) {
        return new KeySpread(distribution, (int) Math.min(MAX_COUNT, Math.round(count * factor)));
    }

    /** Returns the fewest keys of which a sample is expected to show {@code distinct}. */
    private static int solve(int distinct, IntToDoubleFunction expected) {
        int low = Math.min(distinct, MAX_COUNT);
        int high = MAX_COUNT;
        while (low < high) {
            int middle = (low + high) / 2;
            if (expected.applyAsDouble(middle) >= distinct - 0.5) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Sums over ranges of ranks that widen, because neighbours in the tail have nearly the same chance. */
    private static double distinctWithZipf(int keys, double records) {
        double ofFirst = records / harmonic(keys);
        double distinct = 0;
        int rank = 1;
        while (rank <= keys) {
            int width = Math.min(1 + rank / 4, keys - rank + 1);
            distinct -= width * Math.expm1(-ofFirst / (rank + (width - 1) / 2.0));
            rank += width;
        }
        return distinct;
    }

    private static double harmonic(int n) {
        return Math.log(n + 0.5) + 0.5772156649;
    }
}
