package io.kafkabench.core.check;

import io.kafkabench.api.spec.HttpLogin;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.text.CredentialDetector;
import org.jspecify.annotations.Nullable;

/** Checks the URL and the login of an HTTP server that a spec names. */
public final class HttpRules {

    private HttpRules() {}

    /** {@code prefix} ends in a dot. {@code url} is null if it comes from the client file. */
    public static void check(String prefix, @Nullable String url, HttpLogin login, FieldParser fields) {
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

    public static void checkUrl(String field, String url, FieldParser fields) {
        if (url.matches("\\w+://([^/]*|.*:.*)@.*") || CredentialDetector.isSetting("", url)) {
            fields.refuse(
                    field,
                    null,
                    "must not hold a user name, password or token, which anyone who can read this resource would see");
        }
    }
}
