package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.sim.Conditions;
import io.kafkabench.core.sim.SimulatedRun;
import io.kafkabench.core.spec.InvalidSpecException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldSearchTest {
    @Property(seed = "28")
    void itNeverGoesBeyondTwiceTheLimitAndEndsWithinThePrecision(
            @ForAll @IntRange(min = 10, max = 9000) int limit, @ForAll @IntRange(max = 30) int unluckyStep) {
        FieldSearch search = new FieldSearch(10, 10_000, 0.05, List.of());
        List<CapacitySearch.Attempt> trials = new ArrayList<>();
        for (OptionalDouble next = search.next(trials); next.isPresent(); next = search.next(trials)) {
            trials.add(new CapacitySearch.Attempt(
                    next.getAsDouble(), next.getAsDouble() <= limit && trials.size() != unluckyStep, 0, false));
        }

        assertThat(trials.get(0).rate()).isEqualTo(10);
        assertThat(trials).allMatch(trial -> trial.rate() <= 2 * limit && trial.rate() == Math.rint(trial.rate()));
        assertThat(search.bracket(trials).settled()).isTrue();
        assertThat(search.bracket(trials).passing()).isBetween(limit / 1.05, (double) limit);
    }

    @Test
    void theAnswerIsAValueOfTheFieldThatAThresholdCanName() {
        BenchmarkStatus status = new SimulatedRun()
                .run(
                        "duration: 4s, topic: {partitions: 1}, producers: {rate: 50}, search: {field: connections.open, min: 100, max: 5000, precisionPercent: 1}, thresholds: ['capacity.value >= 900']",
                        (plan, workload) -> {
                            Conditions conditions = new Conditions();
                            double open = plan.connections().open();
                            conditions.metrics = Map.of(
                                    "connections.open",
                                    Math.min(open, 750),
                                    "connections.perSecond",
                                    0.0,
                                    "connections.failed",
                                    Math.max(0, open - 750));
                            return conditions;
                        });

        assertThat(status.capacity())
                .extracting(Capacity::value, Capacity::recordsPerSecond, Capacity::lowerBound)
                .containsExactly(750L, null, false);
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(status.message()).contains("Capacity is 750 connections.open", "connections.failed <= 0");
    }

    @Test
    void aLimitOfExactlyWhatAThresholdAsksForPasses() {
        BenchmarkStatus status = new SimulatedRun()
                .run(
                        "duration: 4s, topic: {partitions: 1}, producers: {rate: 50}, search: {field: connections.open, min: 100, max: 10000}, thresholds: ['capacity.value >= 4500']",
                        (plan, workload) -> {
                            Conditions conditions = new Conditions();
                            conditions.refusesSends = plan.connections().open() > 4500;
                            return conditions;
                        });

        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        assertThat(status.capacity().value()).isEqualTo(4500);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "search: {field: workers.count, max: 9} | is no field of the load",
                "search: {field: topic.partitions} | search.max",
                "search: {field: topic.partitions, max: 9, soak: 1h} | cannot go with search.field",
                "search: {field: topic.partitions, max: 900000} | topic.partitions",
                "search: {field: records.payload, max: 9} | records.payload",
                "search: {minRate: 5} | search.maxRate",
                "search: {field: topic.partitions, max: 9}, thresholds: ['capacity.recordsPerSecond > 5'] | over the rate",
                "connections: {open: 30000} | Use 2 workers or more",
                "connections: {perSecond: 500} | Use 2 workers or more",
                "connections: {open: 5}, backlog: {records: 5} | for the whole window",
                "connections: {open: 5}, thresholds: ['connectLatency.p99Ms < 5'] | needs connections.perSecond",
                "connections: {open: 5}, disruptions: [{at: 5s, action: Kill}] | threshold on connections.failed",
                "connections: {open: 5}, disruptions: [{at: 5s, action: Kill}], thresholds: ['connections.failed <= baseline + 9%'] | a fixed threshold on connections.failed",
                "search: {maxRate: 5000, soak: 1h}, disruptions: [{at: 5s, action: Kill}] | search.soak",
                "engine: Batch, disruptions: [{at: 5s, action: Kill, consumers: 1}] | joins no group",
                "disruptions: [{at: 5s, action: Kill, consumers: 2}] | is more than consumers.perGroup",
                "disruptions: [{at: 5s, action: Add}] | is required with Add",
                "disruptions: [{at: 5s, action: Kill, consumers: 1, workload: x}] | is not in spec.workloads",
                "duration: 20s, disruptions: [{at: 5s, action: Restart, consumers: 1, duration: 15s}] | at least 18s before the end",
                "disruptions: [{at: 5s, action: Freeze, consumers: 1}, {at: 9s, action: Add, consumers: 1}] | must be later than 15s",
                "disruptions: [{at: 5s, action: Kill, consumers: 1}], thresholds: ['disruption.inSyncSeconds < 5'] | needs a disruption of a broker"
            })
    void whatCannotBeSearchedConnectedOrDisruptedIsRefused(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(message);
    }
}
