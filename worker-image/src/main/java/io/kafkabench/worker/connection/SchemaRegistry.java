package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Calls a server with the REST API of Confluent's Schema Registry. Each call has a deadline. */
public final class SchemaRegistry {
    private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int NOT_FOUND = 404;
    private static final int MAX_REFERENCES = 100;

    /** A registry gives these while it restarts or limits the rate of requests. */
    private static final Set<Integer> TEMPORARY = Set.of(408, 429, 500, 502, 503, 504);

    private static final int ROUNDS = 5;
    private static final Duration RETRY_DELAY = Duration.ofMillis(500);

    private final List<String> urls;
    private final HttpAccess access;

    /** Holds a registered schema, and those that it refers to, each after those that it needs. */
    public record Version(int id, String schema, List<String> references, JsonNode referenceNames) {}

    /** The URLs are tried in order, until one answers. */
    SchemaRegistry(List<String> urls, HttpAccess access) {
        this.urls = urls.stream().map(url -> url.replaceFirst("/+$", "")).toList();
        this.access = access;
    }

    public boolean has(String subject) {
        return call("GET", subject, "/versions/latest", "").isPresent();
    }

    public Version latest(String subject) {
        JsonNode latest = version(subject, "latest");
        Map<String, String> references = new LinkedHashMap<>();
        addReferences(latest, references, new HashSet<>());
        return new Version(
                id(latest),
                latest.path("schema").asText(),
                List.copyOf(references.values()),
                latest.path("references"));
    }

    private void addReferences(JsonNode schema, Map<String, String> texts, Set<String> seen) {
        for (JsonNode reference : schema.path("references")) {
            String name = reference.path("name").asText();
            if (seen.size() < MAX_REFERENCES && seen.add(name)) {
                JsonNode referenced = version(
                        reference.path("subject").asText(),
                        Integer.toString(reference.path("version").asInt()));
                addReferences(referenced, texts, seen);
                texts.put(name, referenced.path("schema").asText());
            }
        }
    }

    private JsonNode version(String subject, String version) {
        JsonNode found = call("GET", subject, "/versions/" + version, "")
                .orElseThrow(() -> fault("has no subject " + subject
                        + ". Check records.avro.subject, and the path of the registry's URL"));
        if (!found.path("schemaType").asText("AVRO").equals("AVRO")) {
            throw new WorkerException(
                    Reason.SchemaInvalid,
                    "Subject " + subject + " holds a schema that is not Avro. Name another in records.avro.subject");
        }
        return found;
    }

    /** Returns the schema's ID if the subject has this schema. It changes nothing. */
    public Optional<Integer> find(String subject, String schema, JsonNode referenceNames) {
        return call(
                        "POST",
                        subject,
                        "",
                        referenceNames.isEmpty()
                                ? body(schema)
                                : Documents.write(Map.of("schema", schema, "references", referenceNames)))
                .map(this::id);
    }

    public int register(String subject, String schema) {
        return id(call("POST", subject, "/versions", body(schema))
                .orElseThrow(() -> fault("does not know the path /subjects. Check the path of its URL")));
    }

    /** A permanent deletion needs a soft one first. */
    public void delete(String subject) {
        var unused = call("DELETE", subject, "", "");
        unused = call("DELETE", subject, "?permanent=true", "");
    }

    private static String body(String schema) {
        return Documents.write(Map.of("schema", schema));
    }

    private int id(JsonNode answer) {
        if (!answer.path("id").isInt()) {
            throw fault("answered without a schema ID. Check that the URL is that of a registry with Confluent's API");
        }
        return answer.path("id").asInt();
    }

    /** Returns empty if the registry does not have the subject or the schema. */
    private Optional<JsonNode> call(String method, String subject, String rest, String body) {
        String path = "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20") + rest;
        String problem = "";
        for (int attempt = 0; attempt < ROUNDS * urls.size(); attempt++) {
            String url = urls.get(attempt % urls.size());
            Waiter.UNSTOPPABLE.pause(
                    attempt % urls.size() == 0 ? RETRY_DELAY.multipliedBy(attempt / urls.size()) : Duration.ZERO);
            try (InputStream answer = HttpRequests.send(method, url + path, access, CONTENT_TYPE, body)) {
                return Optional.of(Documents.JSON.readTree(answer));
            } catch (HttpRequests.StatusException e) {
                if (e.status == NOT_FOUND) {
                    return Optional.empty();
                }
                problem = "refused " + method + " " + path + " with HTTP status " + e.status + ". " + remedy(e.status);
                if (!TEMPORARY.contains(e.status)) {
                    throw fault(problem);
                }
            } catch (JsonProcessingException e) {
                throw fault("did not answer in JSON. Check that the URL is that of a registry with Confluent's API");
            } catch (IOException | IllegalArgumentException e) {
                problem = "cannot be reached (" + e.getClass().getSimpleName() + ": " + ErrorClassifier.message(e)
                        + "). Check its URL and records.avro.registry.tls";
                if (attempt + 1 >= urls.size() && !(e instanceof ConnectException)) {
                    break;
                }
            }
        }
        throw fault(problem);
    }

    private static String remedy(int status) {
        return switch (status) {
            case 401, 403 ->
                "Check the login in records.avro.registry, or basic.auth.user.info in the client file. The user must be allowed to write and delete subjects that start with kafka.namePrefix, or to read records.avro.subject";
            case 409, 422 ->
                "It does not accept the schema, or is read-only. Use records.avro.subject with a schema that it has";
            default -> "See the registry's log";
        };
    }

    private WorkerException fault(String problem) {
        return new WorkerException(Reason.RegistryFailed, "The schema registry at " + urls.get(0) + " " + problem);
    }
}
