package io.kafkabench.worker.connection;

import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.Connection;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Sets up TLS for HTTPS requests, from PEM files or from Java's key stores. */
final class TlsContexts {
    private TlsContexts() {}

    static SSLSocketFactory fromPem(Connection.Tls tls, Mounts mounts) {
        try {
            KeyStore trusted = emptyStore();
            for (SecretKeyRef ref : tls.trusted()) {
                trust(trusted, certificates(ref, mounts));
            }
            KeyStore identity = emptyStore();
            if (tls.certificate() != null && tls.privateKey() != null) {
                Certificate[] chain = certificates(tls.certificate(), mounts);
                String pem = PemKeys.toPkcs8(HttpAccess.secret(tls.privateKey(), mounts))
                        .orElseThrow(
                                () -> new GeneralSecurityException("the private key is not an unencrypted PEM key"));
                PrivateKey key = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                        .generatePrivate(new PKCS8EncodedKeySpec(
                                Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", ""))));
                identity.setKeyEntry("client", key, new char[0], chain);
            }
            return socketFactory(trusted, identity, "");
        } catch (GeneralSecurityException | IOException e) {
            throw unusable(e, "They must be in PEM format");
        }
    }

    /** Takes Kafka's {@code ssl.*} settings for a trust store and a key store in files. */
    static SSLSocketFactory fromStores(Map<String, String> ssl) {
        try {
            return socketFactory(
                    store(ssl, "ssl.truststore."),
                    store(ssl, "ssl.keystore."),
                    ssl.getOrDefault("ssl.key.password", ssl.getOrDefault("ssl.keystore.password", "")));
        } catch (GeneralSecurityException | IOException e) {
            throw unusable(e, "Check the schema.registry.ssl settings in the client file");
        }
    }

    private static KeyStore store(Map<String, String> ssl, String prefix) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        String location = ssl.get(prefix + "location");
        String password = ssl.get(prefix + "password");
        if (location != null) {
            try (InputStream in = Files.newInputStream(Path.of(location))) {
                if (ssl.getOrDefault(prefix + "type", "").equalsIgnoreCase("PEM")) {
                    trust(
                            store,
                            CertificateFactory.getInstance("X.509")
                                    .generateCertificates(in)
                                    .toArray(Certificate[]::new));
                } else {
                    store.load(in, password == null ? null : password.toCharArray());
                }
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
