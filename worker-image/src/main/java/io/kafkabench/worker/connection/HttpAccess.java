package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.HttpLogin;
import io.kafkabench.api.spec.PrometheusSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.WorkerException;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Holds the credentials and TLS settings for requests to a server other than Kafka, such as Prometheus. */
public record HttpAccess(
        Map<String, String> headers, @Nullable SSLSocketFactory tls) {
    public static final HttpAccess NONE = new HttpAccess(Map.of(), null);

    /** Java's own check of a header would quote its value, which is often a credential. */
    public HttpAccess {
        headers.forEach((name, value) -> {
            if (value.contains("\n") || value.contains("\r")) {
                throw new WorkerException(
                        Reason.InvalidClientConfig,
                        "The value for the HTTP header " + name
                                + " holds a line break. Put the token or setting on one line");
            }
        });
    }

    /** Throws {@link WorkerException} if a Secret is missing or unusable. */
    public static HttpAccess of(PrometheusSpec spec, Mounts mounts) {
        return of(spec, requireNonNullElse(spec.headers(), Map.of()), mounts);
    }

    static HttpAccess of(HttpLogin spec, Map<String, String> more, Mounts mounts) {
        Map<String, String> headers = new TreeMap<>(more);
        if (spec.bearerTokenSecret() != null) {
            headers.put("Authorization", "Bearer " + secret(spec.bearerTokenSecret(), mounts));
        } else if (spec.passwordSecret() != null) {
            headers.put("Authorization", basic(spec.username() + ":" + secret(spec.passwordSecret(), mounts)));
        }
        return new HttpAccess(
                headers, spec.tls() == null ? null : TlsContexts.fromPem(Connection.Tls.of(spec.tls()), mounts));
    }

    static String basic(String userInfo) {
        String encoded = Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
        LogRedactor.remember(encoded);
        return "Basic " + encoded;
    }

    static String secret(SecretKeyRef ref, Mounts mounts) {
        String text = mounts.secretText(ref).replaceFirst("[\r\n]+\\z", "");
        LogRedactor.remember(text);
        return text;
    }
}
