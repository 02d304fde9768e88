package io.kafkabench.protocol.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.regex.Pattern;

/** Recognizes credentials in the parts of a spec that must not contain any. */
public final class CredentialDetector {
    private static final Pattern KEY = Pattern.compile(
            "(?i).*(password|secret|passphrase|jaas\\.config|keystore\\.key|user\\.info|auth\\.token|api\\.key|access\\.key|authorization|cookie|-token|api-?key)");

    /** Values are checked too, so that a credential under a misspelled key is still found. */
    private static final Pattern VALUE = Pattern.compile(
            "(?i)PRIVATE KEY-----|LoginModule\\s|(password|secret)\\s*=|://[^/@\\s]*:[^/@\\s]*@|[?&][\\w-]*(token|key|auth|sig|signature|pass|credentials?)=");

    /** A URL may lack its scheme, and its password may hold any character. */
    private static final Pattern MAY_BE_LOGIN = Pattern.compile(":.*@");

    private static final JsonNode HIDDEN = TextNode.valueOf("(hidden)");

    private CredentialDetector() {}

    public static boolean isKey(String key) {
        return KEY.matcher(key).matches();
    }

    public static boolean isSetting(String key, String value) {
        return isKey(key) || VALUE.matcher(value).find();
    }

    /** Returns true for a value that must not be quoted, even if it is not certain to be a credential. */
    public static boolean mayReveal(String key, String value) {
        return isSetting(key, value) || MAY_BE_LOGIN.matcher(value).find();
    }

    /** Returns a copy of the spec with its credentials hidden, for showing a spec that is unchecked or was refused. */
    public static JsonNode redact(JsonNode spec) {
        return hidden("", spec);
    }

    private static JsonNode hidden(String key, JsonNode node) {
        if (node.isObject()) {
            ObjectNode copy = JsonNodeFactory.instance.objectNode();
            // A sweep's values are checked under the name of the field that it varies.
            node.forEachEntry((name, value) -> copy.set(
                    name, hidden(name.equals("values") ? node.path("field").asText() : name, value)));
            return copy;
        } else if (node.isArray()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(node.valueStream().map(item -> hidden(key, item)).toList());
        }
        return (key.matches("(?i).*(url|servers)") ? mayReveal(key, node.asText()) : isSetting(key, node.asText()))
                ? HIDDEN
                : node;
    }
}
