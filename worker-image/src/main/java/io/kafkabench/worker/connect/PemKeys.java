package io.kafkabench.worker.connect;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings a PEM private key into PKCS#8, the only form that Kafka reads. cert-manager writes PKCS#1 or SEC 1 by default. */
final class PemKeys {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ((?:[A-Z]+ )?)PRIVATE KEY-----(.*?)-----END", Pattern.DOTALL);
    private static final byte[] VERSION_0 = HexFormat.of().parseHex("020100");
    private static final byte[] RSA_WITH_NO_PARAMETERS = HexFormat.of().parseHex("06092a864886f70d0101010500");
    private static final byte[] ELLIPTIC_CURVE = HexFormat.of().parseHex("06072a8648ce3d0201");
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;

    private PemKeys() {}

    /** Empty unless the text holds an unencrypted private key. */
    static Optional<String> toPkcs8(String pem) {
        Matcher block = BLOCK.matcher(pem);
        if (!block.find() || block.group(2).contains("ENCRYPTED")) {
            return Optional.empty();
        }
        try {
            byte[] key = Base64.getMimeDecoder().decode(block.group(2));
            return Optional.ofNullable(
                            switch (block.group(1).strip()) {
                                case "" -> key;
                                case "RSA" ->
                                    der(
                                            SEQUENCE,
                                            VERSION_0,
                                            der(SEQUENCE, RSA_WITH_NO_PARAMETERS),
                                            der(OCTET_STRING, key));
                                case "EC" ->
                                    der(
                                            SEQUENCE,
                                            VERSION_0,
                                            der(SEQUENCE, ELLIPTIC_CURVE, curve(key)),
                                            der(OCTET_STRING, key));
                                default -> null;
                            })
                    .map(bytes -> "-----BEGIN PRIVATE KEY-----\n"
                            + Base64.getEncoder().encodeToString(bytes) + "\n-----END PRIVATE KEY-----");
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    /** A SEC 1 key is a sequence of a version, the key, and the curve's name; the last two are shorter than 128 bytes. */
    private static byte[] curve(byte[] key) {
        int version = key[1] >= 0 ? 2 : 2 + (key[1] & 0x7f);
        int parameters = version + 3 + 2 + key[version + 4];
        return Arrays.copyOfRange(key, parameters + 2, parameters + 2 + key[parameters + 1]);
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length >= 256) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length >= 128) {
            out.write(0x81);
        }
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
