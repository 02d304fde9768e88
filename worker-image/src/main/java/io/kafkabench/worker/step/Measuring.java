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
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A step from its start to its final report: follows the timeline, samples, and sees the drain to its end. */
final class Measuring {
    private static final long TICK_NANOS = 20_000_000;
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(1);

    /** Shorter than the driver waits for a silent worker, so that a cut-off worker has stopped before its topics are deleted. */
    private static final Duration ISOLATED = Duration.ofSeconds(55);

    private final ReadyStep prepared;
    private final Crew crew;
    private final StepPlan plan;
    private final StepTime time;
    private final Clients clients;
    private final SelfWatch watch;
    private final Sampler sampler;
    private final String acks;
    private final long windowEnd;
    private final long drainNanos;
    private final long lateStartMs;
    private @Nullable Long stoppedAt;
    private @Nullable Long producedAt;
    private @Nullable List<Long> producedEnds;
    private boolean caughtUp;
    private long lastProgress = System.nanoTime();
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
        List<Long> backlogEnds = plan.readOnly() ? prepared.context().layout().ends() : crew.fleetEnds();
        if (plan.endsWhenRead()) {
            clients.readUpTo(backlogEnds);
        }
        boolean drained = false;
        while (!drained && !stopping() && time.now() < drainEnd()) {
            LockSupport.parkNanos(Math.min(TICK_NANOS, sampler.next() - time.now()));
            long now = time.now();
            observe(now);
            if (plan.endsWhenRead()) {
                followCatchUp(backlogEnds, now);
            }
            drained = followDrain(now);
        }
        finish(drained);
        return Waiter.in(Duration.ofNanos(Math.max(0, drainEnd() - time.now())));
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

    private void followCatchUp(List<Long> backlogEnds, long now) {
        if (!crew.standing().stage().reached(WorkerStage.CaughtUp) && now >= 0) {
            caughtUp = now < windowEnd && clients.reached(backlogEnds);
            if (caughtUp || now >= windowEnd) {
                crew.standing().reach(WorkerStage.CaughtUp);
            }
        }
        if (crew.fleet().reached(WorkerStage.CaughtUp) && now < windowEnd) {
            clients.haltProducers(true);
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
        List<Long> ends = crew.fleetEnds();
        if (producedAt == null) {
            producedAt = now;
            clients.readUpTo(ends);
            closeWindow(now);
        }
        return clients.reached(ends);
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
        boolean unproven = !drained || (plan.readOnly() && !plan.endsWhenRead());
        if (unproven && stoppedAt == null && plan.consumers().groups() > 0) {
            askForLogEnds();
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
        Optional<long[]> ends = prepared.logEnds().now();
        ends.ifPresent(clients::noteLogEnds);
        if (ends.isEmpty() && !plan.endsWhenRead()) {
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
