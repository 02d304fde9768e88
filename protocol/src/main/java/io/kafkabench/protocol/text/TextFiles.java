package io.kafkabench.protocol.text;

import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads the text files that users give. */
public final class TextFiles {
    private TextFiles() {}

    /** Decodes UTF-8, or UTF-16 with a byte-order mark. It returns empty for anything else, including bytes that are no text. */
    public static Optional<String> decode(byte[] bytes) {
        StringWriter text = new StringWriter();
        try (Reader reader = new UnicodeReader(new ByteArrayInputStream(bytes))) {
            reader.transferTo(text);
        } catch (IOException e) {
            return Optional.empty();
        }
        // Files that were joined with cat have a mark each.
        return Optional.of(text.toString().replace("\uFEFF", "")).filter(decoded -> decoded.indexOf(0) < 0);
    }

    /** Parses a Java properties file. It drops trailing spaces, and keeps the separators in Windows key store paths. */
    public static Map<String, String> properties(String text) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text.lines()
                    .map(String::stripTrailing)
                    .map(line -> line.matches("\\s*[\\w.]+\\.location\\s*[=:].*[^\\\\]")
                            ? line.replaceAll("\\\\+(?![: ])", "/")
                            : line)
                    .collect(joining("\n"))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Map<String, String> settings = new TreeMap<>();
        properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
        return settings;
    }
}
