package io.kafkabench.cli.observe;

import io.kafkabench.worker.sampling.SliceSample.HeaderShape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes neutral headers with the lengths of those that most sampled records have. */
final class HeaderMix {
    /** Each header's name starts with its own letter. */
    private static final String INITIALS = "abcdefghijklmnopqrstuvwxyzABCDEF";

    private static final int MAX_NAME_BYTES = 256;
    private static final int MAX_TEXT_BYTES = 1024;
    private static final int MAX_VALUE_BYTES = 65_536;

    /** A header that repeats a few values, such as the names of types, compresses nearly as well as a fixed one. */
    private static final int FEW_VALUES = 16;

    private static final int MIN_REPEATS = 4;

    private HeaderMix() {}

    /** Returns the entries of {@code records.headers}. */
    static List<Map<String, Object>> of(RecordSample sample) {
        List<Map<String, Object>> headers = new ArrayList<>();
        long count = Math.round(sample.perRecord(record -> record.headers().size()));
        for (int i = 0; i < Math.min(count, INITIALS.length()); i++) {
            int position = i;
            List<HeaderShape> seen = sample.records()
                    .filter(record -> record.headers().size() > position)
                    .map(record -> record.headers().get(position))
                    .toList();
            int nameBytes = (int) Math.round(
                    seen.stream().mapToInt(HeaderShape::nameBytes).average().orElse(1));
            int valueBytes = (int) Math.round(
                    seen.stream().mapToInt(HeaderShape::valueBytes).average().orElse(0));
            long values =
                    seen.stream().mapToInt(HeaderShape::valueHash).distinct().count();
            boolean fixed = values <= Math.max(1, Math.min(FEW_VALUES, seen.size() / MIN_REPEATS));
            Map<String, Object> header = new LinkedHashMap<>();
            header.put("name", INITIALS.charAt(i) + "x".repeat(Math.max(0, Math.min(MAX_NAME_BYTES, nameBytes) - 1)));
            if (fixed && valueBytes <= MAX_TEXT_BYTES) {
                header.put("value", "x".repeat(valueBytes));
            } else {
                header.put("size", Math.max(1, Math.min(MAX_VALUE_BYTES, valueBytes)));
            }
            headers.add(header);
        }
        return headers;
    }
}
