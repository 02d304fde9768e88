package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.units.Durations;
import io.kafkabench.worker.runtime.Waiter;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import javax.net.ssl.HttpsURLConnection;

/** Sends HTTP requests on the calling thread. Responses are bounded in size and time, and redirects are not followed. */
public final class HttpRequests {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_BYTES = 32 << 20;

    /** Says that the server answered with this status. The body is left out, since the server could be anything. */
    public static final class StatusException extends IOException {
        public final int status;

        StatusException(int status) {
            super("it answered with HTTP status " + status);
            this.status = status;
        }
    }

    private HttpRequests() {}

    public static InputStream get(String url, HttpAccess access) throws IOException {
        return send("GET", url, access, "", "");
    }

    /** Returns the body of a successful response. Reading it throws once it is too large or too late. */
    public static InputStream send(String method, String url, HttpAccess access, String contentType, String body)
            throws IOException {
        long deadline = Waiter.in(TIMEOUT);
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        if (access.tls() != null && connection instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(access.tls());
        }
        connection.setRequestMethod(method);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout((int) TIMEOUT.toMillis() / 2);
        connection.setReadTimeout((int) TIMEOUT.toMillis());
        connection.setRequestProperty("Accept", "*/*");
        access.headers().forEach(connection::setRequestProperty);
        if (!body.isEmpty()) {
            connection.setRequestProperty("Content-Type", contentType);
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body.getBytes(UTF_8));
            }
        }
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
            connection.disconnect();
            throw new StatusException(status);
        }
        return new FilterInputStream(connection.getInputStream()) {
            private long total;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = in.read(buffer, offset, length);
                total += Math.max(0, read);
                if (total > MAX_BYTES || System.nanoTime() - deadline > 0) {
                    connection.disconnect();
                    throw new IOException(
                            total > MAX_BYTES
                                    ? "its response is larger than 32MiB"
                                    : "its response took more than " + Durations.format(TIMEOUT));
                }
                return read;
            }
        };
    }
}
