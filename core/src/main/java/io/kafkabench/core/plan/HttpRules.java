package io.kafkabench.core.plan;

import io.kafkabench.api.spec.HttpLogin;
import io.kafkabench.core.spec.CredentialDetector;
import org.jspecify.annotations.Nullable;

/** Checks the URL and the login of an HTTP server that a spec names. */
final class HttpRules {

    private HttpRules() {}

    /** {@code prefix} ends in a dot. {@code url} is null if it comes from the client file. */
    static void check(String prefix, @Nullable String url, HttpLogin login, FieldParser fields) {
        if (url != null) {
            checkUrl(prefix + "url", url, fields);
        }
        if ((login.username() == null) != (login.passwordSecret() == null)) {
            fields.refuse(prefix + "username", login.username(), "and passwordSecret must be set together");
        } else if (login.username() != null) {
            fields.forbid(
                    prefix + "bearerTokenSecret",
                    login.bearerTokenSecret(),
                    "cannot go with username and passwordSecret");
        }
        if (url != null && !url.startsWith("https:")) {
            fields.forbid(prefix + "tls", login.tls(), "needs a URL that starts with https");
        }
    }

    static void checkUrl(String field, String url, FieldParser fields) {
        if (url.matches("\\w+://([^/]*|.*:.*)@.*") || CredentialDetector.isSetting("", url)) {
            fields.refuse(
                    field,
                    null,
                    "must not hold a user name, password or token, which anyone who can read this resource would see");
        }
    }
}
