package io.kafkabench.cli.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** Reads objects from the API server. */
interface ApiReader extends AutoCloseable {
    /** Says why a request failed, in a sentence for the user. */
    final class RequestFailedException extends RuntimeException {
        RequestFailedException(String message) {
            super(message);
        }

        static RequestFailedException forbidden(String why) {
            return new RequestFailedException("The API server refused the request: " + why
                    + ". The chart's viewer role has the permissions needed");
        }
    }

    /** Returns the object at this API path, or empty if there is none. Throws {@link RequestFailedException}. */
    Optional<JsonNode> get(String path);

    /** Returns the namespace of the kubeconfig's context. */
    String defaultNamespace();

    @Override
    void close();
}
