package io.kafkabench.worker.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.sasl.Sasl;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientSettingsTest {
    @TempDir
    Path root;

    private void secret(String key, byte[] content) throws IOException {
        Files.write(Files.createDirectories(root.resolve("secrets/s")).resolve(key), content);
    }

    private Map.Entry<ClientSettings, Workload> settings(String spec) throws IOException {
        RunPlanner planner = new RunPlanner(Documents.JSON.readTree(spec.replace('\'', '"')), "run");
        return Map.entry(
                new ClientSettings(planner.plan(0).targets().get(0).connection(), new Mounts(root)),
                planner.previews().get(0).plan().workloads().get(0));
    }

    @Test
    void eachSourceOverridesTheOneBefore() throws IOException {
        secret(
                "client.properties",
                "bootstrap.servers=a:1\nsecurity.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nacks=0\nlinger.ms=1\nclient.rack=file"
                        .getBytes(UTF_8));
        secret("password", "x".getBytes(UTF_8));
        var built = settings(
                "{'kafka': {'configSecret': {'name': 's'}, 'sasl': {'mechanism': 'SCRAM-SHA-512', 'username': 'u', 'passwordSecret': {'name': 's', 'key': 'password'}},"
                        + " 'config': {'acks': 1, 'linger.ms': 2}}, 'producers': {'config': {'acks': 'all'}}}");
        assertThat(built.getKey().producer(built.getValue(), 0))
                .containsAllEntriesOf(Map.of(
                        "client.rack",
                        "file",
                        "security.protocol",
                        "SASL_SSL",
                        "sasl.mechanism",
                        "SCRAM-SHA-512",
                        "linger.ms",
                        "2",
                        "acks",
                        "all"));
    }

    @Property(seed = "1", tries = 200)
    void kafkasOwnParserReadsBackAnyPassword(
            @ForAll
                    @Chars({'a', '"', '\\', '$', '\'', ';', ' ', '\n', '{', '/', '*', 'n', '\u00e9'})
                    @StringLength(max = 12)
                    String middle)
            throws IOException {
        root = Files.createDirectories(Path.of("target", "passwords"));
        secret("password", ("a" + middle + "z\r\n").getBytes(UTF_8));
        Object jaas = settings(
                        "{'kafka': {'bootstrapServers': 'a:1', 'sasl': {'mechanism': 'PLAIN', 'username': 'u', 'passwordSecret': {'name': 's', 'key': 'password'}}}}")
                .getKey()
                .admin()
                .get("sasl.jaas.config");
        assertThat(entries(jaas).get(0).getOptions().get("password")).isEqualTo("a" + middle + "z");
    }

    private static List<AppConfigurationEntry> entries(Object jaas) {
        return JaasContext.loadClientContext(Map.of("sasl.jaas.config", new Password((String) jaas)))
                .configurationEntries();
    }

    @Test
    void onlyTheBenchmarksOwnTokenUrlIsAllowed() throws IOException {
        secret(
                "client.properties",
                "bootstrap.servers=a:1\nsasl.oauthbearer.token.endpoint.url=https://login.example/token"
                        .getBytes(UTF_8));
        settings("{'kafka': {'configSecret': {'name': 's'}}}");
        assertThat(System.getProperty("org.apache.kafka.sasl.oauthbearer.allowed.urls"))
                .isEqualTo("https://login.example/token");
        settings("{'kafka': {'configSecret': {'name': 's'}, 'config': {'sasl.oauthbearer.token.endpoint.url': 'file:"
                + root + "/token'}}}");
        assertThat(System.getProperty("org.apache.kafka.sasl.oauthbearer.allowed.urls"))
                .isEmpty();
    }

    @Test
    void theNewGroupProtocolDropsAProvidersSettingsForTheOld() throws IOException {
        secret("client.properties", "bootstrap.servers=a:1\nsession.timeout.ms=45000".getBytes(UTF_8));
        var built = settings(
                "{'kafka': {'configSecret': {'name': 's'}}, 'consumers': {'config': {'group.protocol': 'consumer'}}}");
        assertThat(built.getKey().effective().consumer(built.getValue(), 1, 1))
                .containsEntry("group.protocol", "consumer");
    }

    /** The keys and the region are given, and the default credential chain is off, so no request leaves the test. */
    @Test
    void mskIamLoadsAndSignsWithStaticKeys() throws Exception {
        secret(
                "credentials",
                "[test]\naws_access_key_id=AKIDTEST\naws_secret_access_key=test-secret-key\n".getBytes(UTF_8));
        Map<String, Object> admin = settings(
                        "{'kafka': {'bootstrapServers': 'a:1', 'sasl': {'mechanism': 'AWS_MSK_IAM'}}}")
                .getKey()
                .admin();
        assertThat(admin).containsEntry("security.protocol", "SASL_SSL");
        Map.of(
                        "aws.sharedCredentialsFile",
                        root.resolve("secrets/s/credentials").toString(),
                        "aws.region",
                        "eu-west-1",
                        "aws.disableEc2Metadata",
                        "true")
                .forEach(System::setProperty);
        List<AppConfigurationEntry> login = entries(((String) admin.get("sasl.jaas.config"))
                .replace(";", " awsProfileName=\"test\" awsAddDefaultProviders=\"false\";"));
        Class.forName(login.get(0).getLoginModuleName());
        var handler = (AuthenticateCallbackHandler) new AdminClientConfig(admin)
                .getClass("sasl.client.callback.handler.class")
                .getConstructor()
                .newInstance();
        handler.configure(admin, "AWS_MSK_IAM", login);

        byte[] signed = Sasl.createSaslClient(
                        new String[] {"AWS_MSK_IAM"},
                        null,
                        "kafka",
                        "b-1.test.kafka.eu-west-1.amazonaws.com",
                        admin,
                        handler)
                .evaluateChallenge(new byte[0]);

        JsonNode request = Documents.JSON.readTree(signed);
        assertThat(request.path("action").asText()).isEqualTo("kafka-cluster:Connect");
        assertThat(request.path("x-amz-credential").asText())
                .matches("AKIDTEST/\\d{8}/eu-west-1/kafka-cluster/aws4_request");
        assertThat(request.path("x-amz-signature").asText()).matches("[0-9a-f]{64}");
    }

    @Test
    void aRefusedIamLoginNamesTheIamPermissionAndNoPassword() {
        assertThat(ErrorClassifier.of(new SaslAuthenticationException(
                                "[0a1b2c3d-0000-4000-8000-000000000000]: Access denied"))
                        .message())
                .contains("kafka-cluster:Connect")
                .doesNotContain("password");
    }

    @Test
    void aProviderInAPodReadsOnlyWhatTheBenchmarkMountedOrSet() throws IOException {
        secret("login.properties", "user=ours".getBytes(UTF_8));
        Path outside = Files.writeString(root.resolve("outside.properties"), "user=theirs");
        BiFunction<String, String, String> resolve = (placeholder, ownVariables) -> {
            Map<String, String> settings = new HashMap<>(Map.of(
                    "config.providers",
                    "env,file",
                    "config.providers.env.class",
                    "org.apache.kafka.common.config.provider.EnvVarConfigProvider",
                    "config.providers.file.class",
                    "org.apache.kafka.common.config.provider.FileConfigProvider",
                    "client.id",
                    placeholder));
            ConfigProviders.resolve(settings, root.resolve("secrets/s"), ownVariables);
            return settings.get("client.id");
        };
        assertThat(resolve.apply("${file:" + outside + ":user}", null)).isEqualTo("theirs");
        assertThat(resolve.apply("${file:/opt/kafka/login.properties:user}", ""))
                .isEqualTo("ours");
        assertThat(resolve.apply("${env:PATH}", "PATH")).isEqualTo(System.getenv("PATH"));
        Stream.of("${file:" + outside + ":user}", "${env:PATH}")
                .forEach(placeholder -> assertThatThrownBy(() -> resolve.apply(placeholder, ""))
                        .hasMessageContaining("reads only the variables in workers.env"));
    }

    @Test
    void anotherLibrarysLoginIsNamed() throws IOException {
        secret(
                "client.properties",
                "bootstrap.servers=a:1\nsecurity.protocol=SASL_SSL\nsasl.mechanisms=PLAIN\nsasl.username=u\nsasl.password=hush"
                        .getBytes(UTF_8));
        assertThatThrownBy(() -> settings("{'kafka': {'configSecret': {'name': 's'}}}"))
                .hasMessageContaining("librdkafka")
                .hasMessageNotContaining("hush");
    }
}
