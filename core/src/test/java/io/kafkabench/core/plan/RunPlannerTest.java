package io.kafkabench.core.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.experiment.Experiment;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.FinishedStepBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RunPlannerTest {
    @Test
    void aSpecWithOnlyAConnectionGetsTheDefaults() {
        Workload workload = Specs.workload("");
        assertThat(workload.timeline())
                .isEqualTo(new Timeline(
                        Duration.ofSeconds(10),
                        List.of(new Timeline.Span("window", Duration.ofSeconds(30), 1000.0, Duration.ZERO, null)),
                        null,
                        Duration.ofSeconds(30)));
        assertThat(Specs.step("").plan().objectsToDelete())
                .isEqualTo(new KafkaObjects(List.of("kafkabench-run-s0-t0"), List.of("kafkabench-run-s0-g0")));
        assertThat(workload.records().size()).isEqualTo(1024);
    }

    @Test
    void fiveHundredWorkersForSevenDaysAreWithinBounds() {
        assertThat(Specs.planner(
                                "workers: {count: 500}, duration: 7d, topic: {partitions: 1000}, limits: {maxBytes: 1TiB}")
                        .plan(0)
                        .workers())
                .isEqualTo(500);
    }

    @Test
    void aByteRateIsDividedByTheRecordSize() {
        assertThat(Specs.step("records: {size: 500}, producers: {rate: 120MB/s}")
                        .plan()
                        .timeline()
                        .spans()
                        .get(0)
                        .rate())
                .isEqualTo(240_000);
    }

    @Test
    void existingAndKeptTopicsAreNeverDeleted() {
        assertThat(Specs.step("topic: {existing: [kafkabench-orders]}")
                        .plan()
                        .objectsToDelete()
                        .topics())
                .isEmpty();
        assertThat(Specs.step("topic: {keep: true}").plan().objectsToDelete().topics())
                .isEmpty();
    }

    @Test
    void aSweepRunsEveryCombinationOnceInEachRound() {
        RunPlanner planner = Specs.planner(
                "repeat: 2, sweep: [{field: producers.config.linger.ms, values: [0, 5]}, {field: topic.config.retention.ms, values: [1, 2]}]");
        List<FinishedStep> finished = new ArrayList<>();
        List<Step> steps = new ArrayList<>();
        Experiment experiment = Experiment.of(planner, Baseline.none(planner));
        for (Optional<Trial> trial = experiment.next(finished); trial.isPresent(); trial = experiment.next(finished)) {
            assertThat(experiment.nextIsLast(finished)).isEqualTo(finished.size() == 7);
            steps.add(planner.step(finished.size(), trial.get()));
            finished.add(FinishedStepBuilder.builder()
                    .trial(trial.get())
                    .phase(Phase.Failed)
                    .build());
        }
        assertThat(steps)
                .extracting(step -> Specs.first(step).producers().config().get("linger.ms")
                        + Specs.first(step).topics().config().get("retention.ms"))
                .containsExactly("52", "51", "02", "01", "01", "02", "51", "52");
        assertThat(planner.name(steps.get(5).trial()).text()).isEqualTo("linger.ms=0, retention.ms=2, repeat=2");
        assertThat(steps).extracting(step -> Specs.first(step).topics().names()).doesNotHaveDuplicates();
    }

    @Property(seed = "1", tries = 200)
    void everyClientRunsOnExactlyOneWorker(
            @ForAll @IntRange(min = 1, max = 9) int workers,
            @ForAll @IntRange(min = 1, max = 20) int producers,
            @ForAll @IntRange(min = 1, max = 5) int groups,
            @ForAll @IntRange(min = 1, max = 5) int perGroup) {
        Workload workload = Specs.workload(
                "producers: {count: %d}, consumers: {groups: %d, perGroup: %d}".formatted(producers, groups, perGroup));
        assertThat(IntStream.range(0, workers)
                        .boxed()
                        .flatMap(worker -> workload.producers().on(worker, workers).stream()))
                .hasSize(producers)
                .doesNotHaveDuplicates();
        assertThat(IntStream.range(0, workers)
                        .boxed()
                        .flatMap(worker -> workload.consumers().on(worker, workers).stream()))
                .hasSize(groups * perGroup)
                .doesNotHaveDuplicates();
    }

    @Test
    void burstsCountTowardTheTarget() {
        RateCurve curve = new RateCurve(
                Specs.step("producers: {rate: 5000, burst: {rate: 30000, duration: 3s, period: 12s}}, duration: 26s")
                        .plan()
                        .timeline());
        assertThat(curve.records(0, curve.end())).isEqualTo(8 * 30_000 + 18 * 5000);
    }

    @Test
    void runControlFieldsAndFormattingDoNotStartANewRun() {
        String hash = SpecIdentity.runHash(Specs.json("producers: {rate: 5, count: 2}"));
        assertThat(
                        SpecIdentity.runHash(
                                Specs.json(
                                        "suspend: true, schedule: '@daily', historyLimit: 3, concurrency: Allow, producers: {count: 2, rate: '5'}")))
                .isEqualTo(hash);
        assertThat(SpecIdentity.runHash(Specs.json("producers: {rate: 5, count: 2}, rerun: 1")))
                .isNotEqualTo(hash);
        // If a release changed the digest, every stored benchmark would run again. This value is from sha256sum.
        assertThat(hash).isEqualTo("e60dee12f0dd5a80");
    }
}
