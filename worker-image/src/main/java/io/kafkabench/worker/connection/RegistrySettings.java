package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.worker.runtime.WorkerException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Works out the schema registry's URL, login and TLS. The spec's fields come first, and then the client file's keys. */
final class RegistrySettings {
    private static final String PREFIX = "schema.registry.";
    private static final Pattern URL_WITH_LOGIN = Pattern.compile("(https?://)(.*)@(.*)");

    private final Map<String, String> file;
    private final Map<String, String> headers = new TreeMap<>();

    private RegistrySettings(Map<String, String> file) {
        this.file = file;
    }

    /** Returns empty if neither the spec nor the client file names a registry. */
    static Optional<SchemaRegistry> of(Connection connection, Mounts mounts) {
        SecretKeyRef ref = connection.configFile();
        RegistrySettings settings = new RegistrySettings(ref == null ? Map.of() : ClientFile.all(ref, mounts));
        RegistrySpec spec = connection.registry();
        String given = spec != null && spec.url() != null ? spec.url() : settings.get("url");
        if (given.isBlank()) {
            return Optional.empty();
        }
        List<String> urls = Arrays.stream(given.split(",", -1))
                .map(String::strip)
                .map(settings::withoutLogin)
                .toList();
        HttpAccess fromSpec = spec == null ? HttpAccess.NONE : HttpAccess.of(spec, Map.of(), mounts);
        if (fromSpec.headers().isEmpty()) {
            settings.addLogin(connection, mounts);
        }
        settings.headers.putAll(fromSpec.headers());
        return Optional.of(new SchemaRegistry(
                urls,
                new HttpAccess(
                        settings.headers,
                        fromSpec.tls() != null || ref == null ? fromSpec.tls() : settings.tls(ref, mounts))));
    }

    /** Confluent's clients take each key with or without the prefix. */
    private String get(String key) {
        return file.getOrDefault(PREFIX + key, key.contains(".auth.") ? file.getOrDefault(key, "") : "")
                .strip();
    }

    private String withoutLogin(String url) {
        Matcher login = URL_WITH_LOGIN.matcher(url);
        if (login.matches()) {
            headers.put(
                    "Authorization",
                    HttpAccess.basic(URLDecoder.decode(
                            login.group(2).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8)));
            return login.group(1) + login.group(3);
        } else if (!url.matches(Syntax.HTTP_URL)) {
            throw invalid("schema.registry.url must start with http:// or https://");
        }
        return url;
    }

    private void addLogin(Connection connection, Mounts mounts) {
        if (get("basic.auth.credentials.source").equals("SASL_INHERIT")) {
            String jaas = String.valueOf(
                    new ClientSettings(connection, mounts).admin().get("sasl.jaas.config"));
            headers.put(
                    "Authorization",
                    HttpAccess.basic(jaasOption(jaas, "username") + ":" + jaasOption(jaas, "password")));
        } else if (!get("basic.auth.user.info").isEmpty()) {
            headers.put("Authorization", HttpAccess.basic(get("basic.auth.user.info")));
        } else if (!get("bearer.auth.token").isEmpty()) {
            headers.put("Authorization", "Bearer " + get("bearer.auth.token"));
        } else if (!get("bearer.auth.credentials.source").isEmpty()) {
            throw invalid(
                    "the schema registry's token cannot be fetched from a server. Set bearer.auth.token, or records.avro.registry.bearerTokenSecret");
        }
        Map.of(
                        "target-sr-cluster",
                        "bearer.auth.logical.cluster",
                        "Confluent-Identity-Pool-Id",
                        "bearer.auth.identity.pool.id")
                .forEach((header, key) -> {
                    if (!get(key).isEmpty()) {
                        headers.put(header, get(key));
                    }
                });
    }

    private static String jaasOption(String jaas, String name) {
        Matcher option = Pattern.compile("\\b" + name + "\\s*=\\s*([\"'])((?:\\\\.|(?!\\1).)*)\\1")
                .matcher(jaas);
        if (!option.find()) {
            throw invalid("SASL_INHERIT needs a quoted " + name + " in sasl.jaas.config");
        }
        return option.group(2).replaceAll("\\\\(.)", "$1");
    }

    private @Nullable SSLSocketFactory tls(SecretKeyRef ref, Mounts mounts) {
        Map<String, String> ssl = new TreeMap<>();
        file.forEach((key, value) -> {
            if (key.startsWith(PREFIX + "ssl.")) {
                ssl.put(key.substring(PREFIX.length()), value);
            }
        });
        ClientFile.locateStores(ssl, ref, mounts);
        return ssl.isEmpty() ? null : TlsContexts.fromStores(ssl);
    }

    private static WorkerException invalid(String problem) {
        return new WorkerException(Reason.InvalidClientConfig, "In the client file, " + problem);
    }
}
