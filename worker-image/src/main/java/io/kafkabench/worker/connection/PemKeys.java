package io.kafkabench.worker.connection;

import java.io.IOException;
import java.io.StringReader;
import java.util.Base64;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;

/** Converts a PEM private key to PKCS#8, the only form Kafka reads. cert-manager defaults to PKCS#1 or SEC 1. */
final class PemKeys {
    private PemKeys() {}

    /** Returns empty unless the text holds an unencrypted private key. */
    static Optional<String> toPkcs8(String pem) {
        try (PEMParser parser = new PEMParser(new StringReader(pem.replaceAll("(?m)^\\h+", "")))) {
            for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
                Object key = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
                if (key instanceof PrivateKeyInfo info) {
                    return Optional.of("-----BEGIN PRIVATE KEY-----\n"
                            + Base64.getEncoder().encodeToString(info.getEncoded()) + "\n-----END PRIVATE KEY-----");
                }
            }
            return Optional.empty();
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            return Optional.empty();
        }
    }
}
