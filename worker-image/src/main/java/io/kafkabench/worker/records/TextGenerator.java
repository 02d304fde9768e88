package io.kafkabench.worker.records;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.spec.PayloadKind;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Generates text, log lines and JSON of an exact size, with skewed word frequencies to compress like real data. */
final class TextGenerator {
    private static final String[] WORDS =
            ("the of and to in for with on from after before when order payment customer request service account"
                            + " invoice shipment warehouse delivery address product inventory reserved confirmed cancelled refunded pending completed"
                            + " received processed updated created rejected accepted scheduled delayed returned replaced balance transfer currency"
                            + " discount subscription renewal notification message session checkout basket catalogue supplier carrier tracking package"
                            + " region capacity forecast threshold response timeout connection database replica snapshot migration configuration"
                            + " permission document approval review comment priority standard express overnight weekly monthly quarterly available"
                            + " missing duplicate expired verified partial automatic manual external internal primary secondary temporary")
                    .split(" ", -1);
    private static final String[] LEVELS = {"INFO", "INFO", "INFO", "INFO", "DEBUG", "DEBUG", "WARN", "ERROR"};
    private static final String[] METHODS = {"GET", "GET", "GET", "POST", "PUT", "DELETE"};
    private static final int[] STATUSES = {200, 200, 200, 200, 201, 204, 404, 500};
    private static final int PHRASES = 2048;
    private static final String TRACKING_ID_PLACEHOLDER = "0".repeat(TrackingId.HEX_BYTES);

    private final SplittableRandom random;
    private final List<String> phrases = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private long millis = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

    TextGenerator(SplittableRandom random) {
        this.random = random;
    }

    byte[] value(PayloadKind kind, int size, boolean hasTrackingId) {
        text.setLength(0);
        if (kind == PayloadKind.Json) {
            json(size, hasTrackingId);
        } else {
            text.append(hasTrackingId ? TRACKING_ID_PLACEHOLDER + " " : "");
            while (text.length() < size) {
                if (kind == PayloadKind.LogLine) {
                    logLine();
                } else {
                    text.append(phrase()).append(random.nextInt(4) == 0 ? ". " : " ");
                }
            }
            text.setLength(size);
        }
        return text.toString().getBytes(StandardCharsets.US_ASCII);
    }

    private void logLine() {
        text.append(Instant.ofEpochMilli(nextMillis()))
                .append(' ')
                .append(LEVELS[random.nextInt(LEVELS.length)])
                .append(" [")
                .append(word())
                .append("-service] method=")
                .append(METHODS[random.nextInt(METHODS.length)])
                .append(" path=/api/v1/")
                .append(word())
                .append('/')
                .append(random.nextInt(100_000))
                .append(" status=")
                .append(STATUSES[random.nextInt(STATUSES.length)])
                .append(" duration_ms=")
                .append(skewed(900))
                .append(" message=\"")
                .append(phrase())
                .append("\" ");
    }

    /** Adds fields while they fit, and fills the rest with a last field of text. */
    private void json(int size, boolean hasTrackingId) {
        String note = "\"note\":\"";
        int room = size - note.length() - ",\"}".length();
        text.append(hasTrackingId ? TrackingId.JSON_OPENING + TRACKING_ID_PLACEHOLDER + "\"" : "{");
        member("\"time\":" + nextMillis(), room);
        member("\"type\":\"" + word() + "." + word() + "\"", room);
        member("\"customerId\":" + random.nextInt(1_000_000), room);
        if (member("\"items\":[", room - 1)) {
            while (member(
                    "{\"sku\":\"SKU-" + skewed(20_000) + "\",\"description\":\"" + phrase() + "\",\"quantity\":"
                            + (1 + skewed(9)) + ",\"priceCents\":" + (99 + 100 * skewed(200)) + "}",
                    room - 1)) {
                // The loop's condition appends the item.
            }
            text.append(']');
        }
        if (member(note, size - 2)) {
            while (text.length() < size) {
                text.append(phrase()).append(' ');
            }
            text.setLength(size - 2);
            text.append('"');
        }
        text.append(" ".repeat(Math.max(0, size - 1 - text.length()))).append('}');
        text.setLength(size);
    }

    private boolean member(String member, int limit) {
        char last = text.charAt(text.length() - 1);
        String separated = last == '{' || last == '[' ? member : "," + member;
        boolean fits = text.length() + separated.length() <= limit;
        text.append(fits ? separated : "");
        return fits;
    }

    /** Fills part of an array with random hex digits. */
    static void hex(SplittableRandom random, byte[] into, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] = (byte) Character.forDigit(random.nextInt(16), 16);
        }
    }

    String phrase() {
        while (phrases.size() < PHRASES) {
            phrases.add(Stream.generate(this::word).limit(2 + random.nextInt(4)).collect(joining(" ")));
        }
        return phrases.get(skewed(PHRASES));
    }

    String word() {
        return WORDS[skewed(WORDS.length)];
    }

    /** Returns a random number below the bound, where small numbers are by far the most likely. */
    int skewed(int bound) {
        double uniform = random.nextDouble();
        return (int) (bound * uniform * uniform * uniform);
    }

    long nextMillis() {
        millis += random.nextInt(20);
        return millis;
    }
}
