package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.core.spec.SpecIdentity;
import java.util.Optional;

/** When a run ends early, and when a new one is due. */
final class Triggers {
    private Triggers() {}

    static boolean suspended(Benchmark benchmark) {
        return benchmark.spec().path("suspend").asBoolean();
    }

    static Optional<Ending> cancellation(Benchmark benchmark, String specHash) {
        if (benchmark.deleting()) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.Deleted, "The benchmark was deleted"));
        } else if (suspended(benchmark)) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.Suspended, "Stopped before its end, on request"));
        } else if (!specHash.equals(SpecIdentity.runHash(benchmark.spec()))) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.SpecChanged, "The spec changed during the run"));
        }
        return Optional.empty();
    }

    /** True if what the status shows is not an answer to the spec as it stands. */
    static boolean unanswered(Draft draft) {
        Benchmark benchmark = draft.benchmark;

        return draft.run == null
                || !draft.run.specHash.equals(SpecIdentity.runHash(benchmark.spec()))
                || draft.phase == Phase.Pending
                || (draft.phase == Phase.Cancelled && !suspended(benchmark))
                || (benchmark.edited()
                        && Reason.InvalidSpec.name().equals(benchmark.status().reason())
                        && draft.run.number
                                == requireNonNull(benchmark.status().run()).number());
    }

    /** A gate must never read an old run's outcome as the verdict on a new spec. */
    static void hideStaleOutcome(Draft draft) {
        if (draft.run == null
                || draft.benchmark.deleting()
                || draft.run.stage.compareTo(RunStage.Stopping) < 0
                || !unanswered(draft)) {
            return;
        }
        if (suspended(draft.benchmark)) {
            showSuspended(draft);
        } else {
            draft.show(
                    Phase.Pending,
                    Reason.PreviousRunStopping,
                    "Waiting for the workers of run " + draft.run().id + " to stop");
        }
        if (draft.run().stage != RunStage.Stopping) {
            draft.findings = Draft.Findings.NONE;
            draft.summary = null;
            draft.warnings.removeIf(warning -> !KafkaLeftovers.isAbout(warning));
        }
    }

    static void showSuspended(Draft draft) {
        draft.show(Phase.Pending, Reason.Suspended, "Nothing runs while spec.suspend is true");
    }
}
