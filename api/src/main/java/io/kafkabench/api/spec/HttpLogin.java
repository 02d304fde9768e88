package io.kafkabench.api.spec;

import org.jspecify.annotations.Nullable;

/** Holds the fields with which a spec says how to log in to an HTTP server. */
public interface HttpLogin {
    @Nullable
    SecretKeyRef bearerTokenSecret();

    @Nullable
    String username();

    @Nullable
    SecretKeyRef passwordSecret();

    @Nullable
    TlsSpec tls();
}
