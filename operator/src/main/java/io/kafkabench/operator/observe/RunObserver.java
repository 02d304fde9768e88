package io.kafkabench.operator.observe;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.run.Observation;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.operator.cluster.CacheTransforms;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.RunNames;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the state of one run's Kubernetes objects. It uses the cache, but checks with the API server before it
 * concludes that an object is gone or that a worker has stopped reporting.
 */
public final class RunObserver {
    private static final String ZONE_LABEL = "topology.kubernetes.io/zone";

    /** With more workers than this, a run that is ending takes reports from the cache too, to spare the API server. */
    private static final int MAX_UNCACHED_WORKERS = 20;

    private final Cluster cluster;
    private final RunStatus run;
    private final RunNames names;
    private final Instant now;
    private final Map<String, ConfigMap> reportConfigMaps;
    private final Map<String, Job> jobs;
    private final Map<String, List<Pod>> pods;
    private final @Nullable ConfigMap controlMap;
    private final @Nullable Control control;
    private final Map<Integer, Pod> workerPods = new HashMap<>();
    private boolean askedForEvents;

    public RunObserver(Cluster cluster, Labels labels, RunStatus run, Instant now) {
        this.cluster = cluster;
        this.run = run;
        this.names = labels.names();
        this.now = now;
        this.reportConfigMaps = own(ConfigMap.class)
                .collect(Collectors.toMap(
                        reportConfigMap -> reportConfigMap.getMetadata().getName(),
                        reportConfigMap -> reportConfigMap));
        this.jobs =
                own(Job.class).collect(Collectors.toMap(job -> job.getMetadata().getName(), job -> job));
        this.pods = own(Pod.class)
                .collect(Collectors.groupingBy(
                        pod -> pod.getMetadata().getLabels().getOrDefault(Labels.WORKER, "")));
        this.controlMap = cluster.read(ConfigMap.class, names.control()).orElse(null);
        this.control = parse(controlMap, run.id());
    }

    public Observation observation() {
        return new Observation(
                now,
                control().orElse(null),
                IntStream.range(0, run.workers()).mapToObj(this::worker).toList(),
                cleanUp(),
                null);
    }

    public Optional<ConfigMap> controlMap() {
        return Optional.ofNullable(controlMap);
    }

    public Optional<Control> control() {
        return Optional.ofNullable(control);
    }

    /** Returns the spec that the run started with, even if the rest of its control document is of another protocol. */
    public Optional<JsonNode> startedSpec() {
        try {
            return controlMap()
                    .map(map -> map.getData().get(ConfigMapKeys.CONTROL))
                    .map(text -> Documents.parse(text).get("spec"));
        } catch (BadDocumentException e) {
            return Optional.empty();
        }
    }

    private static @Nullable Control parse(@Nullable ConfigMap controlMap, String runId) {
        try {
            return Optional.ofNullable(controlMap)
                    .map(map -> map.getData().get(ConfigMapKeys.CONTROL))
                    .map(text -> Protocol.read(text, Control.class))
                    .filter(parsed -> parsed.run().runId().equals(runId))
                    .orElse(null);
        } catch (BadDocumentException e) {
            return null;
        }
    }

    /** Returns each observed worker's zone. From Kubernetes 1.35 on, a pod has its node's zone as a label. */
    public List<String> zones() {
        return IntStream.range(0, run.workers())
                .mapToObj(index -> Optional.ofNullable(workerPods.get(index))
                        .flatMap(pod -> node(pod).isPresent()
                                ? Optional.of(pod)
                                : cluster.read(Pod.class, pod.getMetadata().getName()))
                        .flatMap(pod -> Optional.ofNullable(
                                        pod.getMetadata().getLabels().get(ZONE_LABEL))
                                .or(() -> node(pod)
                                        .map(name -> cluster.nodeLabels(name).get(ZONE_LABEL))))
                        .orElse(""))
                .toList();
    }

    private static Optional<String> node(Pod pod) {
        return Optional.ofNullable(pod.getSpec()).map(PodSpec::getNodeName);
    }

    /** Returns true if the worker's Job has nothing left running, so that it can be kept for its log. */
    public boolean finished(int worker) {
        List<Pod> its = pods.getOrDefault(Integer.toString(worker), List.of());
        return !its.isEmpty() && its.stream().noneMatch(pod -> new PodStatusReader(pod, now).hasLiveContainer());
    }

    private ObservedWorker worker(int index) {
        ConfigMap cached = reportConfigMaps.get(names.worker(index));
        if (cached != null && cached.getData().containsKey(CacheTransforms.NOT_CACHED)) {
            cached = cluster.read(ConfigMap.class, names.worker(index)).orElse(null);
        }
        ObservedWorker view = view(index, cached);
        WorkerReport report = view.report();
        boolean working = run.stage() == RunStage.Working;
        boolean finished = report != null
                && report.stage() == WorkerStage.Done
                && view.gone()
                && (!working
                        || (control != null
                                && control.lastStep()
                                && report.step() == control.stepIndex()
                                && cached != null
                                && run.workers() > MAX_UNCACHED_WORKERS));
        boolean settled = run.stage() == RunStage.Launching || finished;
        boolean needsFreshRead = (!working && run.workers() <= MAX_UNCACHED_WORKERS)
                || cached == null
                || view.gone()
                || (report != null
                        && control != null
                        && report.sentAt()
                                .plus(control.run().reportTimeout().dividedBy(2))
                                .isBefore(now));
        if (settled || !needsFreshRead) {
            return view;
        }
        ConfigMap fresh = cluster.read(ConfigMap.class, names.worker(index)).orElse(null);
        return fresh != null || run.stage() != RunStage.Working
                ? view(index, fresh)
                : new ObservedWorker(index, view.presence(), null, "its ConfigMap was deleted", null, view.exit());
    }

    private ObservedWorker view(int index, @Nullable ConfigMap reportConfigMap) {
        Map<String, String> data = reportConfigMap == null ? Map.of() : reportConfigMap.getData();
        String report = data.get(ConfigMapKeys.REPORT);
        Optional<String> claimant = Optional.ofNullable(data.get(ConfigMapKeys.CLAIM))
                .map(claim -> claim.split(" ", 2)[0])
                .filter(name -> name.matches(Syntax.OBJECT_NAME));
        List<Pod> its = pods.getOrDefault(Integer.toString(index), List.of());
        // Kubernetes can start a second pod for a Job. The worker is the one that claimed the report ConfigMap.
        Optional<Pod> pod = claimant.isEmpty()
                ? its.stream().min(Comparator.comparing(each -> new PodStatusReader(each, now).presence()))
                : its.stream()
                        .filter(each -> each.getMetadata().getName().equals(claimant.get()))
                        .findFirst()
                        .or(() -> cluster.read(Pod.class, claimant.get()));
        if (pod.isPresent()) {
            workerPods.put(index, pod.get());
            PodStatusReader reader = new PodStatusReader(pod.get(), now);
            return ObservedWorker.of(run.id(), index, reader.presence(), report, reader.blocker(), reader.exit());
        } else if (claimant.isPresent()) {
            return ObservedWorker.of(run.id(), index, ObservedWorker.Presence.Exited, report, null, null);
        }
        Optional<Job> job = Optional.ofNullable(jobs.get(names.worker(index)))
                .or(() -> run.stage() == RunStage.Launching
                        ? Optional.empty()
                        : cluster.read(Job.class, names.worker(index)));
        ObservedWorker.Presence presence = job.isEmpty()
                ? ObservedWorker.Presence.Absent
                : failed(job.get()) ? ObservedWorker.Presence.Exited : ObservedWorker.Presence.Pending;
        return ObservedWorker.of(
                run.id(),
                index,
                presence,
                report,
                presence == ObservedWorker.Presence.Pending ? refusal(names.worker(index)) : null,
                null);
    }

    /** A pod that admission refuses shows only as an Event on its Job. The Jobs are alike, so one is checked. */
    private @Nullable Notice refusal(String job) {
        if (askedForEvents) {
            return null;
        }
        askedForEvents = true;
        return cluster.eventsAbout(job).stream()
                .filter(event -> "FailedCreate".equals(event.getReason()))
                .findFirst()
                .map(event -> Notice.of(
                        Reason.PodRefused,
                        "Kubernetes refuses a worker's pod. Change spec.workers to fit the namespace's rules. It says: "
                                + String.valueOf(event.getMessage()).replaceFirst("^.*?is forbidden: ", "")))
                .orElse(null);
    }

    private Observation.CleanUp cleanUp() {
        Job job = jobs.get(names.cleanUp());
        if (job == null) {
            return Observation.CleanUp.NOT_STARTED;
        }
        Optional<ContainerStateTerminated> ended = pods.getOrDefault("", List.of()).stream()
                .flatMap(pod -> new PodStatusReader(pod, now).terminated().stream())
                .findFirst();
        if (ended.isEmpty()) {
            Notice blocker = pods.getOrDefault("", List.of()).stream()
                    .findFirst()
                    .map(pod -> new PodStatusReader(pod, now).blocker())
                    .orElseGet(() -> refusal(names.cleanUp()));
            return new Observation.CleanUp(
                    true, failed(job) ? failedCleanUp(blocker == null ? "" : ". " + blocker.message()) : null, blocker);
        }
        try {
            return new Observation.CleanUp(
                    true,
                    Documents.convert(
                            Documents.JSON.readTree(ended.map(ContainerStateTerminated::getMessage)
                                    .orElse("{}")),
                            Leftovers.class),
                    null);
        } catch (JsonProcessingException | BadDocumentException e) {
            return new Observation.CleanUp(
                    true, failedCleanUp(" (" + ended.get().getReason() + ")"), null);
        }
    }

    private Leftovers failedCleanUp(String why) {
        return Leftovers.of(requireNonNullElse(run.kafkaObjects(), KafkaObjects.NONE), "The clean-up Job failed" + why);
    }

    private static boolean failed(Job job) {
        return job.getStatus() != null
                && job.getStatus().getConditions().stream()
                        .anyMatch(each -> Set.of("Failed", "FailureTarget").contains(each.getType())
                                && "True".equals(each.getStatus()));
    }

    /** Filters by run ID. That comes from the benchmark's UID, so a recreated benchmark sees no earlier objects. */
    private <T extends HasMetadata> Stream<T> own(Class<T> type) {
        return cluster.cached(type).stream()
                .filter(object ->
                        run.id().equals(object.getMetadata().getLabels().get(Labels.RUN)));
    }
}
