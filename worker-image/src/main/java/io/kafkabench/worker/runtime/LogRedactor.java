package io.kafkabench.worker.runtime;

import io.kafkabench.api.status.Notice;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Removes credentials from this process's logs and reports, because Kafka's errors can quote their input. */
public final class LogRedactor {
    /** Shorter values are not hidden, because they would match ordinary words. */
    private static final int MIN_LENGTH = 6;

    private static final Pattern JAAS_VALUE = Pattern.compile(
            "(?i)\\w*(?:password|secret|token)\\w*\\s*=\\s*(?:\"((?:\\\\.|[^\"])*)\"?|'([^']*)'?|([^\\s;]+))");
    private static final Set<String> SECRETS = new ConcurrentSkipListSet<>(
            Comparator.comparingInt((String secret) -> -secret.length()).thenComparing(Comparator.naturalOrder()));

    private LogRedactor() {}

    public static void remember(String secret) {
        if (secret.length() >= MIN_LENGTH) {
            SECRETS.add(secret);
        }
        Matcher value = JAAS_VALUE.matcher(secret);
        while (value.find()) {
            IntStream.rangeClosed(1, 3)
                    .mapToObj(value::group)
                    .filter(found -> found != null && found.length() >= MIN_LENGTH)
                    .forEach(SECRETS::add);
        }
    }

    public static String scrub(String text) {
        String scrubbed = text;
        for (String secret : SECRETS) {
            scrubbed = scrubbed.replace(secret, "[hidden]");
        }
        return scrubbed;
    }

    public static Notice scrub(Notice notice) {
        return new Notice(notice.reason(), scrub(notice.message()));
    }
}
