package io.kafkabench.worker.brokers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Reads Prometheus's text format. Prometheus's Java client only writes it. A broker's page has over ten thousand lines,
 * of which a few dozen are wanted, so the others are skipped without being decoded.
 */
final class ExpositionParser {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final Predicate<String> wanted;
    private final java.util.function.Consumer<Sample> samples;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private byte[] lastName = new byte[0];
    private boolean lastWanted;

    private ExpositionParser(Predicate<String> wanted, java.util.function.Consumer<Sample> samples) {
        this.wanted = wanted;
        this.samples = samples;
    }

    /** Passes on each sample whose name is wanted. Lines that are not samples are ignored. */
    static void parse(InputStream page, Predicate<String> wanted, java.util.function.Consumer<Sample> samples)
            throws IOException {
        new ExpositionParser(wanted, samples).read(page);
    }

    private void read(InputStream page) throws IOException {
        int filled = 0;
        for (int read; (read = page.read(buffer, filled, buffer.length - filled)) >= 0; ) {
            int start = 0;
            for (int at = filled; at < filled + read; at++) {
                if (buffer[at] == '\n') {
                    line(start, at);
                    start = at + 1;
                }
            }
            filled += read - start;
            if (filled == buffer.length) {
                throw new IOException("it is not a page of metrics");
            }
            System.arraycopy(buffer, start, buffer, 0, filled);
        }
        // The format ends each line with a line feed, so anything after the last one was cut off.
    }

    private void line(int start, int end) {
        int nameEnd = start;
        while (nameEnd < end && buffer[nameEnd] != '{' && buffer[nameEnd] > ' ') {
            nameEnd++;
        }
        if (nameEnd == start || buffer[start] == '#') {
            return;
        }
        if (!Arrays.equals(lastName, 0, lastName.length, buffer, start, nameEnd)) {
            lastName = Arrays.copyOfRange(buffer, start, nameEnd);
            lastWanted = wanted.test(new String(lastName, UTF_8));
        }
        if (lastWanted) {
            sample(new String(lastName, UTF_8), new String(buffer, nameEnd, end - nameEnd, UTF_8).strip())
                    .ifPresent(samples);
        }
    }

    private static Optional<Sample> sample(String name, String rest) {
        Map<String, String> labels = new HashMap<>();
        int at = 0;
        if (rest.startsWith("{")) {
            at = 1;
            for (int quote; (quote = rest.indexOf('"', at)) > 0; at++) {
                String key = rest.substring(at, quote)
                        .replace(',', ' ')
                        .replace('=', ' ')
                        .strip();
                StringBuilder value = new StringBuilder();
                for (at = quote + 1; at < rest.length() - 1 && rest.charAt(at) != '"'; at++) {
                    boolean escaped = rest.charAt(at) == '\\';
                    at += escaped ? 1 : 0;
                    value.append(escaped && rest.charAt(at) == 'n' ? '\n' : rest.charAt(at));
                }
                labels.put(key, value.toString());
            }
            at = rest.indexOf('}', at) + 1;
        }
        String number = rest.substring(at).strip();
        try {
            double value =
                    Double.parseDouble(number.indexOf(' ') < 0 ? number : number.substring(0, number.indexOf(' ')));
            return Double.isFinite(value) ? Optional.of(new Sample(name, labels, value)) : Optional.empty();
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}
