package io.kafkabench.cli.observe;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reduces the sizes of a sample to a short weighted list with the same mean. */
final class SizeMix {
    private static final int MAX_ENTRIES = 12;
    private static final int TOTAL_WEIGHT = 10_000;

    record Entry(int size, int weight) {}

    private SizeMix() {}

    /** Takes the number of records of each size. Many sizes are put in ranges that each span the same factor. */
    static List<Entry> of(Map<Integer, Double> records) {
        double all = records.values().stream().mapToDouble(count -> count).sum();
        double low = Math.log1p(Collections.min(records.keySet()));
        double span = Math.log1p(Collections.max(records.keySet()) + 1) - low;
        Map<Integer, Integer> weights = new TreeMap<>();
        for (List<Map.Entry<Integer, Double>> range : records.entrySet().stream()
                .collect(groupingBy(
                        each -> records.size() <= MAX_ENTRIES
                                ? each.getKey()
                                : (int) (MAX_ENTRIES * (Math.log1p(each.getKey()) - low) / span),
                        toList()))
                .values()) {
            double count = range.stream().mapToDouble(Map.Entry::getValue).sum();
            double size = range.stream()
                            .mapToDouble(each -> each.getKey() * each.getValue())
                            .sum()
                    / count;
            double exact = TOTAL_WEIGHT * count / all;
            int weight = (int) Math.max(1, Math.round(exact));
            // A size that is too rare for the lowest weight shrinks, so that it adds no more bytes than it did.
            weights.merge((int) Math.max(1, Math.round(size * Math.min(1, exact))), weight, Integer::sum);
        }
        return weights.entrySet().stream()
                .map(each -> new Entry(each.getKey(), Math.min(TOTAL_WEIGHT, each.getValue())))
                .toList();
    }
}
