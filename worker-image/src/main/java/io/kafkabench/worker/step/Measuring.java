package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.engine.Clients;
import io.kafkabench.worker.link.FleetLag;
import io.kafkabench.worker.tally.Tallies;
import io.kafkabench.worker.watch.Sampler;
import io.kafkabench.worker.watch.SelfWatch;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A step from its start to its final report: follows the timeline, samples, and sees the drain to its end. */
final class Measuring {
    private static final long TICK_NANOS = 20_000_000;
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(1);

    /** Shorter than the driver waits for a silent worker, so that a cut-off worker has stopped before its topics are deleted. */
    private static final Duration ISOLATED = Duration.ofSeconds(55);

    /** Longer than a broker takes to restart, or its partitions to find new leaders. */
    private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(45);

    private static final Duration LINK_TIMEOUT = Duration.ofSeconds(10);

    private final ReadyStep prepared;
    private final Crew crew;
    private final StepPlan plan;
    private final StepTime time;
    private final Clients clients;
    private final SelfWatch watch;
    private final Sampler sampler;
    private final ReadTargets targets;
    private final String acks;
    private final long windowEnd;
    private final long drainNanos;
    private final long lateStartMs;
    private @Nullable Long stoppedAt;
    private @Nullable Long producedAt;
    private @Nullable List<Long> producedEnds;
    private boolean caughtUp;
    private boolean windowClosed;
    private volatile long lastProgress = System.nanoTime();
    private long lastRecords;

    Measuring(ReadyStep prepared) {
        this.prepared = prepared;
        this.crew = prepared.crew();
        this.plan = prepared.context().plan();
        this.time = prepared.context().time();
        this.clients = prepared.clients();
        this.acks = prepared.acks();
        this.windowEnd = plan.timeline().window().toNanos();
        this.drainNanos = plan.timeline().drainTimeout().toNanos();
        this.watch = new SelfWatch(clients, !plan.timeline().warmup().isZero());
        FleetLag lag = prepared.lag();
        this.sampler = new Sampler(plan.timeline(), clients, lag == null ? () -> 0 : lag::takeRecentPeak);
        crew.clock().resetWorstError();
        time.openWindowAt(
                requireNonNull(crew.signals().start()).plus(plan.timeline().warmup()));
        this.lateStartMs = Math.max(0, time.now() / 1_000_000);
        this.targets = new ReadTargets(clients, prepared.log(), this::watchedPartitions);
    }

    /** Returns the time until which other workers may still be draining. */
    long run() {
        if (lateStartMs > 0) {
            crew.standing()
                    .warn(List.of(Notice.of(
                            Reason.StartedLate,
                            "Worker " + crew.index() + " learnt of the start " + lateStartMs
                                    + "ms after the window opened, which shows as latency. Set a longer warmup")));
        }
        try (targets) {
            follow();
        }
        return Waiter.in(Duration.ofNanos(Math.max(0, drainEnd() - time.now())));
    }

    private void follow() {
        List<Long> backlogEnds = plan.readOnly() ? prepared.context().layout().ends() : crew.fleetEnds();
        if (plan.endsWhenRead()) {
            targets.set(backlogEnds);
        }
        BooleanSupplier atLogEnd = plan.endsWhenRead() && plan.producesInWindow()
                ? new CatchUp(prepared, targets, backlogEnds)::done
                : targets::reached;
        boolean drained = false;
        while (!drained && !stopping() && time.now() < drainEnd()) {
            LockSupport.parkNanos(Math.min(TICK_NANOS, sampler.next() - time.now()));
            long now = time.now();
            observe(now);
            if (plan.endsWhenRead()) {
                followCatchUp(atLogEnd, now);
            }
            drained = followDrain(now);
        }
        targets.close();
        finish(drained && !missedDeadline());
    }

    /**
     * A window that is not timed needs Kafka in order to end. Producers give up on a record by themselves, so Kafka is
     * asked on their behalf only once they have.
     */
    private List<Integer> watchedPartitions() {
        if (plan.readOnly() || plan.endsWhenRead()) {
            return clients.assignedPartitions();
        }
        boolean stuck = plan.hasDeadline()
                && clients.tallies().totals().failed() > 0
                && System.nanoTime() - lastProgress > KAFKA_TIMEOUT.toNanos() / 2;
        return stuck ? List.of(0) : List.of();
    }

    private boolean missedDeadline() {
        return plan.endsWhenRead() && !caughtUp && crew.standing().stage().reached(WorkerStage.CaughtUp);
    }

    private long drainEnd() {
        return Math.min(windowEnd, requireNonNullElse(producedAt, windowEnd)) + drainNanos;
    }

    private boolean stopping() {
        clients.failure().ifPresent(crew.standing()::fail);
        if (crew.uplink().sinceContact().compareTo(ISOLATED) > 0
                && System.nanoTime() - lastProgress > ISOLATED.toNanos()) {
            crew.standing()
                    .fail(Notice.of(
                            Reason.WorkerSilent,
                            "It could reach neither the API server nor Kafka for " + Durations.format(ISOLATED)
                                    + ", and stopped"));
        }
        if ((plan.hasDeadline() || plan.readOnly()) && targets.unansweredFor().compareTo(KAFKA_TIMEOUT) > 0) {
            crew.standing()
                    .fail(
                            Notice.of(
                                    Reason.KafkaUnreachable,
                                    "Kafka has not answered for the run's partitions for "
                                            + Durations.format(KAFKA_TIMEOUT)
                                            + ", so the run cannot finish. Check that the brokers are up, and that every partition has a leader"));
        }
        if (plan.producers().backpressure() != null
                && !clients.answered()
                && requireNonNull(prepared.link()).sinceAnswer().compareTo(LINK_TIMEOUT) > 0) {
            crew.standing()
                    .fail(Notice.of(
                            Reason.WorkerLinkBlocked,
                            "It has had no answer from worker 0 for " + Durations.format(LINK_TIMEOUT)
                                    + ", and backpressure needs one. Check that UDP passes between the run's pods"));
        }
        if (crew.uplink().gone()) {
            crew.standing()
                    .fail(Notice.of(
                            Reason.RunStateLost,
                            "The run's control document was deleted, so the step was cut short. Run it again"));
        }
        if (crew.stopped() || crew.signals().cut()) {
            stoppedAt = time.now();
        }
        return stoppedAt != null;
    }

    private void observe(long now) {
        if (now >= windowEnd) {
            watch.closeWindow();
        } else if (now >= 0) {
            watch.openWindow();
        }
        if (now >= sampler.next()) {
            sampler.sample(now);
            watch.sample();
            crew.standing().show(figures(Histograms::encodeCoarse));
            Tallies.Totals totals = clients.tallies().totals();
            long records = totals.produced().records() + totals.consumed().records();
            lastProgress = records > lastRecords ? System.nanoTime() : lastProgress;
            lastRecords = records;
        }
    }

    /** At the deadline the consumers stop where they are, so that every figure describes the same span. */
    private void followCatchUp(BooleanSupplier atLogEnd, long now) {
        if (!crew.standing().stage().reached(WorkerStage.CaughtUp) && now >= 0) {
            caughtUp = now < windowEnd && atLogEnd.getAsBoolean();
            if (caughtUp || now >= windowEnd) {
                crew.standing().reach(WorkerStage.CaughtUp);
            }
            if (missedDeadline()) {
                clients.stopConsuming();
            }
        }
        if (!windowClosed && crew.fleet().reached(WorkerStage.CaughtUp) && now < windowEnd) {
            windowClosed = true;
            clients.haltProducers(true);
            if (plan.producesInWindow()) {
                clients.closeWindow(now);
                Optional.ofNullable(prepared.lag()).ifPresent(lag -> lag.caughtUp(now));
            }
        }
    }

    /** True once this worker's consumers have read all that any producer had acknowledged. */
    private boolean followDrain(long now) {
        WorkerStage stage = crew.standing().stage();
        if (plan.readOnly()) {
            return plan.endsWhenRead() ? stage.reached(WorkerStage.CaughtUp) : now >= windowEnd;
        }
        if (!stage.reached(WorkerStage.Produced)
                && now >= 0
                && (stage.reached(WorkerStage.CaughtUp) || !plan.endsWhenRead())) {
            if (!clients.answered() && now >= clients.sendingEnded().orElse(windowEnd) + drainNanos) {
                clients.abandonSends();
            }
            // A producer's last record may be due a little before the window closes, and the window still runs to its
            // end.
            boolean timed = clients.hasProducers()
                    && requireNonNull(clients.sent(acks, null, null, unused -> ""))
                                    .stop()
                            == Figures.Stop.Time;
            if (clients.answered() && (!timed || now >= windowEnd)) {
                producedEnds = prepared.ends();
                crew.standing().reach(WorkerStage.Produced, producedEnds);
            }
        }
        if (!crew.fleet().reached(WorkerStage.Produced)) {
            return false;
        }
        if (producedAt == null) {
            producedAt = now;
            targets.set(crew.fleetEnds());
            closeWindow(now);
        }
        return targets.reached() || missedDeadline();
    }

    private void closeWindow(long now) {
        watch.closeWindow();
        if (prepared.lag() != null) {
            prepared.lag().closeWindow(now);
        }
    }

    private void finish(boolean drained) {
        closeWindow(time.now());
        clients.haltProducers(plan.endsWhenRead());
        if (!Waiter.UNSTOPPABLE.until(
                clients::answered, Waiter.in(stoppedAt == null ? Duration.ZERO : STOP_PATIENCE))) {
            clients.abandonSends();
        }
        if (drained && prepared.lag() != null) {
            awaitOtherConsumers();
        }
        clients.freeze();
        // A read from Latest has no end to reach, so its consumers' silence may just as well be Kafka's.
        boolean unproven = !drained || targets.lowered() || (plan.readOnly() && !plan.endsWhenRead());
        if (unproven && stoppedAt == null && plan.consumers().groups() > 0) {
            askForLogEnds();
        }
        if (plan.readOnly()) {
            // There are no acknowledgements to compare with, so nothing else would show that these are missing.
            targets.countRemovedTails();
        }
        sampler.sample(time.now());
        FinalReport report = new FinalReport(
                Documents.FORMAT,
                crew.run().runId(),
                crew.index(),
                plan.index(),
                figures(Histograms::encode),
                clients.tallies()
                        .books(
                                producedEnds != null
                                        ? producedEnds
                                        : clients.tallies().ackedEnds()),
                sampler.series(),
                sampler.phases(),
                watch.health(lateStartMs),
                prepared.environment(watch.clientMetrics()));
        crew.uplink().attach(FinalReports.pack(report));
        crew.standing().reach(WorkerStage.Finished, clients.tallies().ackedEnds());
    }

    private void askForLogEnds() {
        if (!targets.noteLogEnds()) {
            String why =
                    "Kafka did not answer when the step ended, so what was left to read is not known. Check the brokers";
            crew.standing().warn(List.of(Notice.of(Reason.KafkaUnreachable, why)));
        }
    }

    /** Worker 0 reports the fleet's lag, so it stays while that is still falling. */
    private void awaitOtherConsumers() {
        FleetLag lag = requireNonNull(prepared.lag());
        while (lag.falling() && !stopping() && time.now() < drainEnd()) {
            LockSupport.parkNanos(TICK_NANOS);
            observe(time.now());
        }
    }

    private Figures figures(Function<Histogram, String> encode) {
        FleetLag lag = prepared.lag();
        OptionalLong error =
                crew.index() == 0 ? OptionalLong.of(0) : crew.clock().worstError();
        return new Figures(
                time.now(),
                stoppedAt,
                clients.sent(acks, watch.wireBytes(), watch.compressionRatio(), encode),
                clients.received(caughtUp, encode),
                lag == null ? null : lag.lag(),
                lag == null ? null : lag.backpressure(),
                error.isPresent() ? error.getAsLong() : null);
    }
}
