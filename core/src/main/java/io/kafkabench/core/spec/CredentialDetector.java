package io.kafkabench.core.spec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.regex.Pattern;

/** What counts as a credential where a spec may hold none. */
public final class CredentialDetector {
    private static final Pattern KEY = Pattern.compile(
            "(?i).*(password|secret|passphrase|jaas\\.config|keystore\\.key|user\\.info|auth\\.token|api\\.key|access\\.key)");

    /** A misspelt key hides nothing. */
    private static final Pattern VALUE = Pattern.compile("(?i)PRIVATE KEY-----|LoginModule\\s|(password|secret)\\s*=");

    private static final JsonNode HIDDEN = TextNode.valueOf("(hidden)");

    private CredentialDetector() {}

    public static boolean isKey(String key) {
        return KEY.matcher(key).matches();
    }

    public static boolean isSetting(String key, String value) {
        return isKey(key) || VALUE.matcher(value).find();
    }

    /** A spec that was never checked, or was refused, as it may be shown. */
    public static JsonNode hiddenIn(JsonNode spec) {
        return hidden("", spec);
    }

    private static JsonNode hidden(String key, JsonNode node) {
        if (node.isObject()) {
            ObjectNode copy = JsonNodeFactory.instance.objectNode();
            // A sweep's values are those of the field that it names.
            node.forEachEntry((name, value) -> copy.set(
                    name, hidden(name.equals("values") ? node.path("field").asText() : name, value)));
            return copy;
        } else if (node.isArray()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(node.valueStream().map(item -> hidden(key, item)).toList());
        }
        return isSetting(key, node.asText()) ? HIDDEN : node;
    }
}
