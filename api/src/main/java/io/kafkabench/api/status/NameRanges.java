package io.kafkabench.api.status;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shortens numbered names so that a thousand fit in a status: {@code t-{0..2}} stands for t-0, t-1 and t-2. */
public final class NameRanges {
    private static final Pattern RANGE = Pattern.compile("(.*)\\{(\\d{1,4})\\.\\.(\\d{1,4})}(.*)");
    private static final int MAX_UNFOLDED_NAMES = 4;

    private NameRanges() {}

    public static List<String> numbered(String stem, int count) {
        List<String> range = List.of(stem + "{0.." + (count - 1) + "}");
        return count == 0 ? List.of() : count <= MAX_UNFOLDED_NAMES ? expand(range) : range;
    }

    /** Returns the names from {@link #numbered} as one range, however few they are. */
    public static List<String> fold(List<String> numbered) {
        return numbered.size() < 2
                ? numbered
                : List.of(numbered.get(0).replaceFirst("0$", "{0.." + (numbered.size() - 1) + "}"));
    }

    public static List<String> expand(List<String> names) {
        return names.stream().flatMap(NameRanges::expand).toList();
    }

    private static Stream<String> expand(String name) {
        Matcher range = RANGE.matcher(name);
        if (!range.matches()) {
            return Stream.of(name);
        }
        return IntStream.rangeClosed(Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)))
                .mapToObj(i -> range.group(1) + i + range.group(4));
    }
}
