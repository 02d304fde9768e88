package io.kafkabench.worker.connection;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Sets up TLS for HTTPS requests, from PEM files or from Java's key stores. */
final class TlsContexts {
    private static final Pattern CERTIFICATE = Pattern.compile("-----BEGIN CERTIFICATE-----([^-]+)");

    private TlsContexts() {}

    static SSLSocketFactory fromPem(Connection.Tls tls, Mounts mounts) {
        try {
            KeyStore trusted = emptyStore();
            for (SecretKeyRef ref : tls.trusted()) {
                trust(trusted, certificates(ref, mounts));
            }
            KeyStore identity = emptyStore();
            if (tls.certificate() != null && tls.privateKey() != null) {
                identify(
                        identity,
                        certificates(tls.certificate(), mounts),
                        HttpAccess.secret(tls.privateKey(), mounts),
                        "");
            }
            return socketFactory(trusted, identity, "");
        } catch (GeneralSecurityException | IOException e) {
            throw unusable(e, "They must be in PEM format");
        }
    }

    private static void identify(KeyStore store, Certificate[] chain, String keyPem, String password)
            throws GeneralSecurityException {
        String pem = PemKeys.toPkcs8(keyPem)
                .filter(key -> chain.length > 0)
                .orElseThrow(
                        () -> new GeneralSecurityException("they are not a certificate and an unencrypted PEM key"));
        store.setKeyEntry(
                "client",
                KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                        .generatePrivate(new PKCS8EncodedKeySpec(
                                Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", "")))),
                password.toCharArray(),
                chain);
    }

    /** Takes Kafka's {@code ssl.*} settings for a trust store and a key store in files. */
    static SSLSocketFactory fromStores(Map<String, String> ssl) {
        try {
            return socketFactory(store(ssl, "ssl.truststore."), store(ssl, "ssl.keystore."), keyPassword(ssl));
        } catch (GeneralSecurityException | IOException e) {
            throw unusable(e, "Check the schema.registry.ssl settings in the client file");
        }
    }

    private static String keyPassword(Map<String, String> ssl) {
        return ssl.getOrDefault("ssl.key.password", ssl.getOrDefault("ssl.keystore.password", ""));
    }

    /** A PEM store is a file, or is written into the settings. */
    private static KeyStore store(Map<String, String> ssl, String prefix) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        String location = ssl.get(prefix + "location");
        if (ssl.getOrDefault(prefix + "type", "").equalsIgnoreCase("PEM")) {
            String pem = location != null
                    ? Files.readString(Path.of(location))
                    : Stream.of("certificates", "certificate.chain", "key")
                            .map(part -> ssl.getOrDefault(prefix + part, ""))
                            .collect(joining("\n"));
            List<Certificate> chain = new ArrayList<>();
            for (Matcher block = CERTIFICATE.matcher(pem); block.find(); ) {
                chain.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(
                                new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(1)))));
            }
            if (prefix.equals("ssl.keystore.")) {
                identify(
                        store,
                        chain.toArray(Certificate[]::new),
                        pem.replaceAll("(-----(BEGIN|END) [A-Z ]+-----)", "\n$1\n"),
                        keyPassword(ssl));
            } else {
                trust(store, chain.toArray(Certificate[]::new));
            }
        } else if (location != null) {
            String password = ssl.get(prefix + "password");
            try (InputStream in = Files.newInputStream(Path.of(location))) {
                store.load(in, password == null ? null : password.toCharArray());
            }
        }
        return store;
    }

    private static void trust(KeyStore store, Certificate[] certificates) throws GeneralSecurityException {
        for (Certificate certificate : certificates) {
            store.setCertificateEntry("ca-" + store.size(), certificate);
        }
    }

    /** With no trusted certificates of its own, it trusts those of the JDK. */
    private static SSLSocketFactory socketFactory(KeyStore trusted, KeyStore identity, String keyPassword)
            throws GeneralSecurityException {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted.size() == 0 ? null : trusted);
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(identity, keyPassword.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context.getSocketFactory();
    }

    private static WorkerException unusable(Exception cause, String remedy) {
        return new WorkerException(
                Reason.InvalidClientConfig,
                "The certificates for an HTTPS server cannot be used: " + cause.getMessage() + ". " + remedy);
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static Certificate[] certificates(SecretKeyRef ref, Mounts mounts) throws GeneralSecurityException {
        Certificate[] all = CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(mounts.secret(ref)))
                .toArray(Certificate[]::new);
        if (all.length == 0) {
            throw new GeneralSecurityException(
                    "key " + ref.key() + " of Secret " + ref.name() + " holds no certificate");
        }
        return all;
    }
}
