package io.kafkabench.operator.reconcile;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.ResourceCache;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.rate.RateLimited;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.event.source.informer.InformerEventSource;
import io.javaoperatorsdk.operator.processing.event.source.informer.TransformingItemStore;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.run.Transition;
import io.kafkabench.operator.cluster.ApiCluster;
import io.kafkabench.operator.cluster.CacheTransforms;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.metrics.BenchmarkMetrics;
import io.kafkabench.operator.model.Labels;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@link ReconcileLoop} for the operator SDK when a benchmark or its objects change, or a recheck is due. */
@ControllerConfiguration(name = "kafkabenchmark")
@RateLimited(maxReconciliations = 3, within = 300, unit = TimeUnit.MILLISECONDS)
public final class BenchmarkReconciler implements Reconciler<StoredBenchmark> {
    /** Objects are trimmed one page at a time, so the page size bounds the memory that is used at startup. */
    public static final long LIST_PAGE = ApiCluster.PAGE;

    private static final Logger LOG = LoggerFactory.getLogger(BenchmarkReconciler.class);
    private static final Duration RETRY = Duration.ofSeconds(2);
    private static final Duration IMMEDIATE_RECHECK = Duration.ofMillis(10);

    /** Long waits are cut to this, because timers count elapsed time while a schedule follows the wall clock. */
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);

    /** Each report triggers a reconciliation, which reads all reports. With many workers, a pause lets them accumulate. */
    private static final Duration PAUSE_PER_WORKER = Duration.ofMillis(1);

    private final Map<String, Long> notBefore = new ConcurrentHashMap<>();
    private final ReconcileLoop loop;
    private final Set<String> watched;
    private final BenchmarkMetrics metrics;

    /** One cache for each controller that this reconciler is registered with. The run queue spans them all. */
    private final List<ResourceCache<StoredBenchmark>> caches = new CopyOnWriteArrayList<>();

    public BenchmarkReconciler(ReconcileLoop loop, Set<String> watched, BenchmarkMetrics metrics) {
        this.loop = loop;
        this.watched = watched;
        this.metrics = metrics;
    }

    @Override
    public UpdateControl<StoredBenchmark> reconcile(StoredBenchmark cached, Context<StoredBenchmark> context) {
        ObjectMeta meta = cached.getMetadata();
        UpdateControl<StoredBenchmark> control = UpdateControl.noUpdate();
        if (context.isPrimaryResourceDeleted()) {
            metrics.remove(meta.getNamespace(), meta.getName());
            notBefore.remove(meta.getUid());
            return control;
        }
        long early = notBefore.getOrDefault(meta.getUid(), System.nanoTime()) - System.nanoTime();
        if (early > IMMEDIATE_RECHECK.toNanos()) {
            return control.rescheduleAfter(Duration.ofNanos(early));
        }
        try {
            Optional<Transition> transition =
                    loop.run(new ApiCluster(context, meta.getNamespace(), watched, caches), cached);
            notBefore.put(
                    meta.getUid(),
                    System.nanoTime() + cached.run().map(RunStatus::workers).orElse(0) * PAUSE_PER_WORKER.toNanos());
            metrics.update(
                    meta.getNamespace(),
                    meta.getName(),
                    transition
                            .<JsonNode>map(next -> Documents.JSON.valueToTree(next.status()))
                            .orElse(cached.getStatus()),
                    transition.map(Transition::live).orElse(null));
            return transition
                    .map(Transition::recheck)
                    .map(wait -> control.rescheduleAfter(
                            Collections.max(List.of(IMMEDIATE_RECHECK, Collections.min(List.of(wait, LONGEST_WAIT))))))
                    .orElse(control);
        } catch (RuntimeException e) {
            // Reschedule here, because the SDK's own retries eventually give up and would leave a run half done.
            if (!(e instanceof KubernetesClientException failed)) {
                LOG.error("{}/{}: reconciliation failed", meta.getNamespace(), meta.getName(), e);
            } else if (failed.getCode() != HttpURLConnection.HTTP_CONFLICT
                    && failed.getCode() != HttpURLConnection.HTTP_NOT_FOUND) {
                LOG.warn("{}/{}: {}", meta.getNamespace(), meta.getName(), e.getMessage());
            }
            return control.rescheduleAfter(RETRY);
        }
    }

    @Override
    public List<EventSource<?, StoredBenchmark>> prepareEventSources(EventSourceContext<StoredBenchmark> context) {
        caches.add(context.getPrimaryCache());
        return List.of(
                source(ConfigMap.class, CacheTransforms::configMap, context),
                source(Job.class, CacheTransforms::job, context),
                source(Pod.class, CacheTransforms::pod, context));
    }

    private static <T extends HasMetadata> EventSource<T, StoredBenchmark> source(
            Class<T> type, UnaryOperator<T> trim, EventSourceContext<StoredBenchmark> context) {
        return new InformerEventSource<>(
                InformerEventSourceConfiguration.from(type, StoredBenchmark.class)
                        .withNamespacesInheritedFromController()
                        .withLabelSelector("%s=%s,%s in (%s,%s)"
                                .formatted(
                                        Labels.MANAGED_BY,
                                        Labels.MANAGER,
                                        Labels.COMPONENT,
                                        Labels.Component.Worker.label(),
                                        Labels.Component.CleanUp.label()))
                        .withInformerListLimit(LIST_PAGE)
                        .withItemStore(new TransformingItemStore<>(trim))
                        .withSecondaryToPrimaryMapper(object -> Set.of(new ResourceID(
                                object.getMetadata().getAnnotations().getOrDefault(Labels.BENCHMARK_NAME, ""),
                                object.getMetadata().getNamespace())))
                        .build(),
                context);
    }
}
