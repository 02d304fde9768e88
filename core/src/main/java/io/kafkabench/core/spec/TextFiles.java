package io.kafkabench.core.spec;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;

/** Decodes text files in the encodings that editors commonly save. */
public final class TextFiles {
    private TextFiles() {}

    /** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Returns empty rather than guess a code page. */
    public static Optional<String> decode(byte[] bytes) {
        Charset charset = StandardCharsets.UTF_8;
        if (bytes.length >= 2
                && ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0))) {
            charset = StandardCharsets.UTF_16LE;
        } else if (bytes.length >= 2
                && ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0))) {
            charset = StandardCharsets.UTF_16BE;
        }
        try {
            return Optional.of(charset.newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replace("\uFEFF", ""));
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /** Parses a Java properties file. It drops trailing spaces, and keeps the separators in Windows key store paths. */
    public static Map<String, String> properties(byte[] bytes) {
        // Latin-1 is the format's own encoding, and the one that Kafka's tools read.
        String text = decode(bytes).orElseGet(() -> new String(bytes, StandardCharsets.ISO_8859_1));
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
