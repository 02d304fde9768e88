package io.kafkabench.operator;

import static java.util.Objects.requireNonNull;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.api.config.LeaderElectionConfiguration;
import io.javaoperatorsdk.operator.api.config.LeaderElectionConfigurationBuilder;
import io.javaoperatorsdk.operator.api.reconciler.Constants;
import io.javaoperatorsdk.operator.processing.event.source.informer.TransformingItemStore;
import io.kafkabench.api.Release;
import io.kafkabench.operator.cluster.CacheTransforms;
import io.kafkabench.operator.metrics.BenchmarkMetrics;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.reconcile.BenchmarkReconciler;
import io.kafkabench.operator.reconcile.ReconcileLoop;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the operator. The Helm chart configures it through environment variables. */
public final class OperatorMain {
    private static final Logger LOG = LoggerFactory.getLogger(OperatorMain.class);
    private static final int PORT = 8080;
    private static final int THREADS = 8;
    private static final Duration CRD_POLL = Duration.ofSeconds(5);

    private OperatorMain() {}

    public static void main(String[] args) throws InterruptedException {
        try {
            WorkerPolicy policy = new WorkerPolicy(
                    env("WORKER_IMAGE"),
                    env("WORKER_IMAGE_PULL_POLICY"),
                    Boolean.parseBoolean(env("ALLOW_JVM_OPTIONS")),
                    list("WORKER_IMAGE_PULL_SECRETS"),
                    list("WORKER_ARCHITECTURES"),
                    env("POD_NAMESPACE") + "/" + env("SERVICE_ACCOUNT"),
                    DisruptorRole.fromEnvironment());
            Set<String> listed = Set.copyOf(list("WATCH_NAMESPACES"));
            BenchmarkMetrics metrics = new BenchmarkMetrics();
            // Retry requests only briefly, because a failed reconciliation is repeated from the current state.
            KubernetesClient client = new KubernetesClientBuilder()
                    .editOrNewConfig()
                    .withRequestRetryBackoffLimit(3)
                    .endConfig()
                    .build();
            awaitCrd(client);
            WatchedNamespaces namespaces = new WatchedNamespaces(client, listed);
            Set<String> watched = namespaces.served();
            Operator operator = operator(
                    client,
                    new BenchmarkReconciler(new ReconcileLoop(policy, Clock.systemUTC()), watched, metrics),
                    watched,
                    LeaderElectionConfigurationBuilder.aLeaderElectionConfiguration(env("LEASE_NAME"))
                            .withLeaseNamespace(env("POD_NAMESPACE"))
                            .withIdentity(env("POD_NAME"))
                            .withLeaderCallbacks(new LeaderCallbacks(
                                    () -> metrics.setLeader(true), () -> metrics.setLeader(false), leader -> {}))
                            .build());
            Endpoints.serve(
                    new InetSocketAddress(PORT),
                    () -> operator.getRuntimeInfo().isStarted()
                            && operator.getRuntimeInfo().allEventSourcesAreHealthy(),
                    metrics::scrape);
            operator.start();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(operator)));
            restartWhenAccessReturns(namespaces);
        } catch (IOException | RuntimeException e) {
            LOG.error(
                    "The operator cannot start. Check that the CRD and its Roles are installed, and that the API server can be reached",
                    e);
            System.exit(1);
        }
    }

    /** The pod is not ready meanwhile, so an upgrade that left the CRD behind fails, and the earlier operator carries on. */
    private static void awaitCrd(KubernetesClient client) throws InterruptedException {
        for (Optional<String> problem = InstalledCrd.problem(client);
                problem.isPresent();
                problem = InstalledCrd.problem(client)) {
            LOG.error(
                    "{}, so no benchmark is run. Upgrade the chart with crd.enabled=true, or apply the CRD of kafkabench {}",
                    problem.get(),
                    Release.VERSION);
            Thread.sleep(CRD_POLL.toMillis());
        }
    }

    static Operator operator(
            KubernetesClient client,
            BenchmarkReconciler reconciler,
            Set<String> watched,
            @Nullable LeaderElectionConfiguration election) {
        Operator operator = new Operator(settings -> settings.withKubernetesClient(client)
                .withConcurrentReconciliationThreads(THREADS)
                .withUseSSAToPatchPrimaryResource(false)
                .withReconciliationTerminationTimeout(Duration.ofSeconds(3))
                .withLeaderElectionConfiguration(election));
        // The SDK gives all namespaces of a controller the same item store, and each informer then evicts the others'
        // objects whenever it lists. So each namespace has its own controller.
        for (String namespace : watched.isEmpty() ? Set.of(Constants.WATCH_ALL_NAMESPACES) : watched) {
            // ReconcileLoop manages the finalizer itself, so it must be called for deletions too.
            operator.register(
                    reconciler,
                    controller -> controller
                            .withName("kafkabenchmark-" + namespace)
                            .settingNamespace(namespace)
                            .withGenerationAware(false)
                            .withTriggerReconcilerOnAllEvents(true)
                            .withInformerListLimit(BenchmarkReconciler.LIST_PAGE)
                            .withItemStore(new TransformingItemStore<>(CacheTransforms::benchmark)));
        }
        return operator;
    }

    /** Exits once a skipped namespace can be served, because a running SDK accepts no new controller. */
    private static void restartWhenAccessReturns(WatchedNamespaces namespaces) {
        Runnable check = () -> {
            if (namespaces.accessRestored()) {
                LOG.info("A namespace's Role is back. Restarting to serve it");
                System.exit(0);
            }
        };
        var unused =
                Executors.newSingleThreadScheduledExecutor().scheduleWithFixedDelay(check, 10, 10, TimeUnit.SECONDS);
    }

    /** Bounds the wait: on losing leadership the SDK calls {@code System.exit}, which blocks during a shutdown. */
    private static void stop(Operator operator) {
        CompletableFuture.runAsync(operator::stop)
                .completeOnTimeout(null, 4, TimeUnit.SECONDS)
                .join();
    }

    private static List<String> list(String variable) {
        return Arrays.stream(System.getenv().getOrDefault(variable, "").split(",", -1))
                .filter(item -> !item.isBlank())
                .toList();
    }

    private static String env(String name) {
        return requireNonNull(System.getenv(name), () -> "the environment variable " + name + " is not set");
    }
}
