package io.kafkabench.operator.observe;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.operator.model.WorkerPods;
import io.kafkabench.protocol.kubernetes.ExitCodes;
import io.kafkabench.protocol.report.WorkerReport;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a worker's state from the status of its pod. */
record PodStatusReader(Pod pod, Instant now) {
    private static final Set<String> PULL_FAILURES =
            Set.of("ErrImagePull", "ImagePullBackOff", "InvalidImageName", "ErrImageNeverPull");
    private static final String INIT_REMEDY =
            ". Fix that container, or turn its injection off with workers.labels or workers.annotations";
    private static final Set<String> STARTING_REASONS = Set.of("ContainerCreating", "PodInitializing");

    /** Looks at the worker's container and not just the pod's phase, because a sidecar may never exit. */
    ObservedWorker.Presence presence() {
        if (terminated().isPresent() || Set.of("Failed", "Succeeded").contains(String.valueOf(status().getPhase()))) {
            return ObservedWorker.Presence.Exited;
        }
        return state().map(ContainerState::getRunning).isPresent()
                ? ObservedWorker.Presence.Running
                : ObservedWorker.Presence.Pending;
    }

    /** Returns true while any of the pod's containers is running or may still start. */
    boolean hasLiveContainer() {
        return presence() != ObservedWorker.Presence.Exited
                || status().getContainerStatuses().stream()
                        .anyMatch(each ->
                                each.getState() != null && each.getState().getRunning() != null);
    }

    @Nullable
    Notice blocker() {
        Optional<Notice> unscheduled = condition("PodScheduled", "False")
                .map(found -> String.valueOf(found.getMessage()))
                .map(message -> Notice.of(
                        Reason.Unschedulable,
                        (message.contains("anti-affinity")
                                        ? "Each needs a node of its own: set workers.antiAffinity: Preferred, lower workers.count, or add nodes"
                                        : "Check workers.resources, nodeSelector and tolerations")
                                + ". The scheduler says: "
                                + message.replaceFirst(" (no new claims|preemption:).*", "")));
        return unscheduled
                .or(this::initContainerFault)
                .or(() -> state().map(ContainerState::getWaiting)
                        .filter(waiting ->
                                waiting.getReason() != null && !STARTING_REASONS.contains(waiting.getReason()))
                        .map(this::explain))
                .orElse(null);
    }

    /** Admission, as for a service mesh, can add init containers, and the worker's container waits for them. */
    private Optional<Notice> initContainerFault() {
        for (ContainerStatus container : state().map(ContainerState::getWaiting).isPresent() || state().isEmpty()
                ? status().getInitContainerStatuses()
                : List.<ContainerStatus>of()) {
            ContainerState state = requireNonNullElse(container.getState(), new ContainerState());
            ContainerStateWaiting waiting = state.getWaiting();
            ContainerStateTerminated ended = state.getTerminated();
            String name = "The pod's init container " + container.getName();
            if (ended != null && requireNonNullElse(ended.getExitCode(), 0) != 0) {
                return Optional.of(Notice.of(
                        Reason.ContainerNotStarted,
                        name + " exited with code " + ended.getExitCode() + " (" + ended.getReason() + "): "
                                + lastLine(ended.getMessage()) + INIT_REMEDY));
            } else if (waiting != null
                    && waiting.getReason() != null
                    && !STARTING_REASONS.contains(waiting.getReason())) {
                return Optional.of(Notice.of(
                        PULL_FAILURES.contains(waiting.getReason())
                                ? Reason.ImagePullFailed
                                : Reason.ContainerNotStarted,
                        name + " cannot start (" + waiting.getReason() + "): " + waiting.getMessage() + INIT_REMEDY));
            }
        }
        return Optional.empty();
    }

    private Notice explain(ContainerStateWaiting waiting) {
        return PULL_FAILURES.contains(waiting.getReason())
                ? Notice.of(
                        Reason.ImagePullFailed,
                        "The worker image cannot be pulled. Check the chart's worker.image, and workers.imagePullSecrets. The node says: "
                                + waiting.getMessage())
                : Notice.of(
                        Reason.ContainerNotStarted,
                        "The worker's container cannot start (" + waiting.getReason() + "): " + waiting.getMessage());
    }

    /** Returns why the worker exited or is being evicted, or null if neither has happened. */
    WorkerReport.@Nullable Fault exit() {
        Optional<ContainerStateTerminated> ended = terminated();
        Instant time = ended.map(ContainerStateTerminated::getFinishedAt)
                .map(Instant::parse)
                .orElse(now);
        Optional<String> eviction = condition("DisruptionTarget", "True")
                .map(found -> found.getReason() + ": " + found.getMessage())
                .or(() -> Optional.ofNullable(status().getReason())
                        .filter(reason -> "Failed".equals(status().getPhase()))
                        .map(reason -> reason + ": " + status().getMessage()));
        return eviction.map(
                        why -> Notice.of(
                                Reason.WorkerEvicted,
                                "Its pod was evicted (" + why
                                        + "). Use nodes that stay up, or a workers.priorityClassName, and change spec.rerun to run again"))
                .or(() -> initContainerFault().filter(fault -> "Failed".equals(status().getPhase())))
                .or(() -> ended.map(end -> "OOMKilled".equals(end.getReason())
                        ? ExitCodes.outOfMemory()
                        : ExitCodes.explain(requireNonNullElse(end.getExitCode(), 0), lastLine(end.getMessage()))))
                .map(cause -> new WorkerReport.Fault(time, cause))
                .orElse(null);
    }

    Optional<ContainerStateTerminated> terminated() {
        return state().map(ContainerState::getTerminated);
    }

    private static String lastLine(@Nullable String log) {
        return requireNonNullElse(log, "")
                .strip()
                .lines()
                .reduce((earlier, later) -> later)
                .orElse("it left no message");
    }

    private Optional<ContainerState> state() {
        return status().getContainerStatuses().stream()
                .filter(each -> WorkerPods.CONTAINER.equals(each.getName()))
                .findFirst()
                .map(ContainerStatus::getState);
    }

    private Optional<PodCondition> condition(String type, String value) {
        return status().getConditions().stream()
                .filter(each -> type.equals(each.getType()) && value.equals(each.getStatus()))
                .findFirst();
    }

    private PodStatus status() {
        return requireNonNullElse(pod.getStatus(), new PodStatus());
    }
}
