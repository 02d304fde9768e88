package io.kafkabench.core.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.core.Specs;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.protocol.plan.DeliveryTracking;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkloadListPlannerTest {
    private static final String TWO =
            "workloads: [{name: a, records: {size: 100}, producers: {rate: 300}}, {name: b, records: {size: 500}, producers: {rate: 100}}], ";

    private static List<Double> rates(Step step, int span) {
        return step.plan().workloads().stream()
                .map(each -> each.timeline().spans().get(span).rate())
                .toList();
    }

    @Test
    void theWindowLastsUntilTheLastWorkloadEndsAndOnlyThoseThatStartWithItWarmUp() {
        StepPlan plan = Specs.step(
                        "workloads: [{name: a}, {name: b, startAfter: 1m, duration: 20s}, {name: c, startAfter: 10s, topic: {of: b}}]")
                .plan();

        assertThat(plan.workloads())
                .extracting(
                        each -> each.timeline().warmup().toSeconds(),
                        each -> each.opensAfter().toSeconds(),
                        each -> each.timeline().window().toSeconds())
                .containsExactly(tuple(10L, 10L, 80L), tuple(0L, 70L, 20L), tuple(0L, 20L, 70L));
        assertThat(plan.workloads().get(2).end()).isEqualTo(new WindowEnd.Replay(1, 1, true));
        assertThat(plan.objectsToDelete().topics())
                .containsExactly("kafkabench-run-s0-w0-t0", "kafkabench-run-s0-w1-t0");
    }

    @Test
    void aPlanReachesTheWorkersWhole() {
        RunPlanner planner = Specs.planner(
                "workloads: [{name: a, backlog: {records: 9}}, {name: b, consumers: {source: {topics: [x], kafka: {bootstrapServers: 'b:1', config: {client.id: x}}}}}, {name: c, duration: 2s, topic: {of: b}}]");
        StepPlan plan = planner.previews().get(0).plan();
        Control control = Protocol.read(
                Documents.write(
                        Control.first(planner.json(), planner.plan(0), Trial.ofRate(0, 0, null, false), plan, true)),
                Control.class);

        assertThat(control.step()).isEqualTo(plan);
    }

    /** The mean record has (300 x 100 + 100 x 500) / 400 = 200 bytes. */
    @Test
    void aSearchOrAPhaseSharesItsRateInProportion() {
        assertThat(rates(Specs.step(TWO + "search: {maxRate: 2MB/s}"), 0)).containsExactly(7500.0, 2500.0);
        Step phased =
                Specs.step(TWO + "phases: [{name: p, duration: 1s}, {name: q, duration: 1s, rate: 40, rampTo: 80}]");
        assertThat(List.of(rates(phased, 0), rates(phased, 1)))
                .containsExactly(List.of(300.0, 100.0), List.of(30.0, 10.0));
        assertThat(phased.plan().workloads().get(1).timeline().spans().get(1).rampTo())
                .isEqualTo(20);
    }

    @Test
    void aSweepAddressesAWorkloadByItsName() {
        assertThat(rates(Specs.step(TWO + "sweep: [{field: workloads.b.producers.rate, values: [7, 8]}]"), 0))
                .containsExactly(300.0, 7.0);
    }

    @Test
    void theWorkloadsTogetherKeepToTheByteLimit() {
        List<Workload> all = Specs.step(
                        "limits: {maxBytes: 1GB}, warmup: 0s, duration: 10s, workloads: [{name: a, records: {size: 1000}}, {name: b, producers: {rate: Unlimited}}]")
                .plan()
                .workloads();

        assertThat(all.get(0).maxBytes()).isBetween(10_000_000L, 12_000_000L);
        assertThat(all.get(0).maxBytes() + all.get(1).maxBytes()).isBetween(999_999_998L, 1_000_000_000L);
    }

    @Test
    void producersTimesPartitionsHasNoLimit() {
        RunPlanner planner = Specs.planner("topic: {partitions: 1200}, producers: {count: 20}, consumers: {groups: 3}");
        StepPlan plan = planner.previews().get(0).plan();

        assertThat(planner.plan(0).workers()).isEqualTo(1);
        assertThat(DeliveryTracking.sketchWidth(plan, plan.workloads().get(0), 1, 1200))
                .isPositive();
        assertThat(DeliveryTracking.sketchWidth(plan, plan.workloads().get(0), 1, 12))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            workloads: [{name: a}], producers: {rate: 5} | spec.producers: cannot go with workloads
            workloads: [{name: a}, {name: a}] | spec.workloads[1].name: "a" is the name of an earlier
            workloads: [{name: a}, {name: b, producers: {rate: fast}}] | spec.workloads[1].producers.rate: "fast"
            workloads: [{name: orders}, {name: b, topic: {of: ordres}}] | did you mean orders
            workloads: [{name: a}, {name: b, topic: {of: a}, producers: {count: 1}}] | spec.workloads[1].producers.count
            workloads: [{name: a, startAfter: 9s}, {name: b, duration: 5s, topic: {of: a}}] | starts only after this workload has ended
            workloads: [{name: a, startAfter: 20s, duration: 20s}], duration: 30s | spec.workloads[0].duration: "20s" does not fit
            workloads: [{name: a, duration: 20s}], duration: 30s | spec.duration: "30s" is longer
            workloads: [{name: a, startAfter: 1s}], warmup: 5s | spec.warmup
            workloads: [{name: a, startAfter: 1s}], phases: [{name: p, duration: 5s}] | spec.phases: apply to every workload
            workloads: [{name: a, producers: {rate: 5}}], search: {maxRate: 9000, workload: a} | spec.workloads[0].producers.rate: cannot go with a search
            workloads: [{name: a}], search: {maxRate: 9000, workload: b} | spec.search.workload
            workloads: [{name: a, producers: {rate: Unlimited}}], search: {maxRate: 9000} | cannot be a share
            workloads: [{name: a}, {name: b}], limits: {maxBytes: 50MB} | spec.limits.maxBytes
            workloads: [{name: a}], thresholds: [workloads.b.produce.failed <= 0] | names the workload b
            workloads: [{name: a}, {name: b, consumers: {groups: 0}}], thresholds: [workloads.b.lag.peakRecords < 5] | could never hold
            workloads: [{name: a}], thresholds: [workloads.a.brokers.cpuCores < 5] | of all workloads together
            workloads: [{name: a}, {name: b, duration: 9s}], disruptions: [{at: 1s, action: Kill}] | run for the whole window
            workloads: [{name: a, producers: {records: 5}}, {name: b, duration: 5s, topic: {of: a}}] | spec.workloads[1].duration: may end before or after a
            workloads: [{name: a, topic: {partitions: 5000}, consumers: {groups: 7}}, {name: b, topic: {of: a}, consumers: {groups: 7}}] | read 70,000 partitions between them
            topic: {of: a} | spec.topic.of: names another workload
            engine: Batch, consumers: {type: Share} | spec.consumers.type: "Share" cannot go with engine: Batch
            consumers: {releasePercent: 5} | needs consumers.type: Share
            consumers: {type: Share, releasePercent: 5, config: {share.acknowledgement.mode: implicit}} | must be explicit
            consumers: {type: Share, config: {enable.auto.commit: false}} | is not a setting of KafkaShareConsumer
            consumers: {type: Share}, thresholds: [delivery.outOfOrder <= 0] | do not keep the order
            consumers: {source: {topics: [a], kafka: {bootstrapServers: nowhere}}} | spec.consumers.source.kafka.bootstrapServers
            consumers: {source: {topics: [a]}}, backlog: {records: 5} | spec.consumers.source: needs producers
            """)
    void whatCannotWorkIsRefusedAtItsField(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(message);
    }
}
