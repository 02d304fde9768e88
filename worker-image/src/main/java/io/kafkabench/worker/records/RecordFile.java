package io.kafkabench.worker.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.WorkerException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the values of {@code records.file}. */
final class RecordFile {
    private RecordFile() {}

    /** Splits a file into values, and leaves out empty ones. With no delimiter, any line ending ends a value. */
    static ByteStrings split(byte[] file, @Nullable String delimiter) {
        // Latin-1 maps each byte to one character, so that binary files split as text does.
        String content = new String(file, StandardCharsets.ISO_8859_1);
        Pattern separator = Pattern.compile(
                delimiter == null || delimiter.equals("\n")
                        ? "\r\n|\n" + (delimiter == null ? "|\r" : "")
                        : delimiter.isEmpty()
                                ? "\\z"
                                : Pattern.quote(new String(delimiter.getBytes(UTF_8), StandardCharsets.ISO_8859_1)));
        if (delimiter == null && (content.startsWith("\u00ff\u00fe") || content.startsWith("\u00fe\u00ff"))) {
            throw new WorkerException(
                    Reason.RecordFileUnusable,
                    "records.file is UTF-16, whose lines cannot be sent byte for byte. Save it as UTF-8, or set a delimiter if it is binary");
        }
        IntStream.Builder found = IntStream.builder();
        Matcher match = separator.matcher(content);
        int start = content.startsWith("\u00ef\u00bb\u00bf") && (delimiter == null || delimiter.equals("\n")) ? 3 : 0;
        while (start < file.length) {
            boolean more = match.find(start);
            int end = more ? match.start() : file.length;
            if (end > start) {
                found.add(start).add(end - start);
            }
            start = more ? match.end() : file.length;
        }
        int[] bounds = found.build().toArray();
        if (bounds.length == 0) {
            throw new WorkerException(Reason.RecordFileUnusable, "records.file holds no records");
        }
        return ByteStrings.at(file, bounds);
    }
}
