package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.PrometheusSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.spec.TextFiles;
import io.kafkabench.protocol.Connection;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Holds the credentials and TLS settings for requests to a server other than Kafka, such as Prometheus. */
public record HttpAccess(
        Map<String, String> headers, @Nullable SSLSocketFactory tls) {
    public static final HttpAccess NONE = new HttpAccess(Map.of(), null);

    /** Throws {@link WorkerException} if a Secret is missing or unusable. */
    public static HttpAccess of(PrometheusSpec spec, Mounts mounts) {
        Map<String, String> headers = new TreeMap<>(requireNonNullElse(spec.headers(), Map.of()));
        if (spec.bearerTokenSecret() != null) {
            headers.put("Authorization", "Bearer " + secret(spec.bearerTokenSecret(), mounts));
        } else if (spec.passwordSecret() != null) {
            headers.put("Authorization", basic(spec.username() + ":" + secret(spec.passwordSecret(), mounts)));
        }
        return new HttpAccess(
                headers, spec.tls() == null ? null : socketFactory(Connection.Tls.of(spec.tls()), mounts));
    }

    static String basic(String userInfo) {
        String encoded = Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
        LogRedactor.remember(encoded);
        return "Basic " + encoded;
    }

    private static String secret(SecretKeyRef ref, Mounts mounts) {
        String text = TextFiles.decode(mounts.secret(ref)).orElse("").replaceFirst("[\r\n]+\\z", "");
        LogRedactor.remember(text);
        return text;
    }

    private static SSLSocketFactory socketFactory(Connection.Tls tls, Mounts mounts) {
        try {
            KeyStore trusted = emptyStore();
            for (SecretKeyRef ref : tls.trusted()) {
                for (Certificate certificate : certificates(ref, mounts)) {
                    trusted.setCertificateEntry("ca-" + trusted.size(), certificate);
                }
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(tls.trusted().isEmpty() ? null : trusted);

            KeyStore identity = emptyStore();
            if (tls.certificate() != null && tls.privateKey() != null) {
                Certificate[] chain = certificates(tls.certificate(), mounts);
                String pem = PemKeys.toPkcs8(secret(tls.privateKey(), mounts))
                        .orElseThrow(
                                () -> new GeneralSecurityException("the private key is not an unencrypted PEM key"));
                PrivateKey key = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                        .generatePrivate(new PKCS8EncodedKeySpec(
                                Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", ""))));
                identity.setKeyEntry("client", key, new char[0], chain);
            }
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(identity, new char[0]);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException | IOException e) {
            throw new WorkerException(
                    Reason.InvalidClientConfig,
                    "The certificates for an HTTPS server cannot be used: " + e.getMessage()
                            + ". They must be in PEM format");
        }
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
