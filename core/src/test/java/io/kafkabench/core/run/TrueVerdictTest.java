package io.kafkabench.core.run;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.sim.Conditions;
import io.kafkabench.core.sim.SimulatedRun;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Puts seeded faults into plans that mix workloads, phases, share groups, pipelines, searches, repeats, variants and disruptions. */
class TrueVerdictTest {
    private static final List<String> CONSUMERS = List.of("{}", "{type: Share}", "{source: {topics: [out]}}");

    private enum Culprit {
        Nobody,
        Kafka,
        Generator
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private enum Fault {
        None(Culprit.Nobody, each -> {}),
        LongLinger(Culprit.Nobody, each -> each.lingerMs = 400),
        DistantBrokers(Culprit.Nobody, each -> each.latencyMs = 450),
        HiccupAtTheEnd(Culprit.Nobody, each -> each.outage = new Conditions.Span(11.6, 12.2)),
        Overloaded(Culprit.Kafka, each -> each.kafkaShare = 0.8),
        Quota(Culprit.Kafka, each -> {
            each.kafkaShare = 0.5;
            each.throttleMs = 900;
        }),
        Frozen(Culprit.Kafka, each -> each.outage = new Conditions.Span(6, 60)),
        Refusals(Culprit.Kafka, each -> each.refusesSends = true),
        Loss(Culprit.Kafka, each -> each.losesARecord = true),
        SlowReading(Culprit.Kafka, each -> each.consumerShare = 0.3),
        Starved(Culprit.Generator, each -> each.workerShare = 0.5),
        PausedPastTheEnd(Culprit.Generator, each -> each.workerPause = new Conditions.Span(8, 15));

        final Culprit culprit;
        final Consumer<Conditions> cause;

        Fault(Culprit culprit, Consumer<Conditions> cause) {
            this.culprit = culprit;
            this.cause = cause;
        }
    }

    @Property(seed = "23", tries = 300)
    void aRunPassesOnlyIfItsLoadWasCarriedAndFailsOnlyIfKafkaWasAtFault(@ForAll long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        boolean overRate = random.nextInt(4) == 0;
        String spec = spec(random, overRate);
        boolean search = spec.contains("search");
        double likelihood = 0.6 * random.nextDouble();
        boolean busyMachine = random.nextBoolean();
        Map<Integer, Fault> faults = new TreeMap<>();
        Map<Integer, Integer> victims = new TreeMap<>();
        SimulatedRun run = new SimulatedRun();
        BenchmarkStatus status = run.run(spec, (plan, workload) -> {
            Fault fault = faults.computeIfAbsent(
                    plan.index(),
                    unused -> random.nextDouble() < likelihood
                            ? Fault.values()[random.nextInt(Fault.values().length)]
                            : Fault.None);
            Conditions conditions = new Conditions();
            conditions.busyMachine = busyMachine;
            conditions.metrics = plan.connections().hasAny() && workload.index() == 0
                    ? Map.of("connections.open", 10.0, "connections.perSecond", 0.0, "connections.failed", 0.0)
                    : Map.of();
            // The pauses of a busy machine would be most of a shorter latency, which could then not be compared.
            conditions.latencyMs = 20;
            if (!plan.disruptions().isEmpty()) {
                conditions.outage = new Conditions.Span(3, 3.8);
            }
            // A search must also see no sag in the last seconds, so there a late hiccup is a fault.
            if (overRate && fault == Fault.HiccupAtTheEnd) {
                faults.put(plan.index(), Fault.None);
            } else if (fault.culprit == Culprit.Generator
                    || victims.computeIfAbsent(
                                    plan.index(),
                                    unused -> random.nextInt(plan.workloads().size()))
                            == workload.index()) {
                fault.cause.accept(conditions);
            }
            return conditions;
        });

        String story = spec + " with " + faults.values() + " ended " + status.message();
        assertThat(run.steps).as(story).isNotEmpty();
        for (StepResult step : run.steps) {
            Fault fault = faults.get(run.steps.indexOf(step));
            String about = fault + " gave " + step.verdict() + " and " + step.bottleneck() + " in " + story;
            boolean slowPipeline = fault == Fault.SlowReading && spec.contains("source");
            assertThat(step.verdict().phase())
                    .as(about)
                    .isIn(
                            switch (fault.culprit) {
                                case Nobody -> Set.of(Phase.Passed);
                                case Generator -> Set.of(Phase.Inconclusive);
                                case Kafka ->
                                    slowPipeline ? Set.of(Phase.Failed, Phase.Inconclusive) : Set.of(Phase.Failed);
                            });
            assertThat(step.bottleneck().kind() == BottleneckKind.Generator)
                    .as(about)
                    .isEqualTo(fault.culprit == Culprit.Generator);
            assertThat(step.warnings().stream()
                            .anyMatch(warning -> warning.reason().equals("GeneratorLimited")))
                    .as(about)
                    .isEqualTo(fault.culprit == Culprit.Generator);
            assertThat(sentences(step)
                            .filter(sentence -> sentence.matches("(Raise|Lower|Give|Add|Look|Set|Use|Check) .*"))
                            .toList())
                    .as(about)
                    .doesNotHaveDuplicates();
        }
        Set<Culprit> culprits =
                faults.values().stream().map(fault -> fault.culprit).collect(Collectors.toSet());
        if (status.phase() == Phase.Failed) {
            assertThat(culprits).as(story).contains(Culprit.Kafka);
        }
        if (status.choice() != null && status.choice().name() != null) {
            assertThat(run.steps)
                    .as(story)
                    .filteredOn(step -> step.name().startsWith(status.choice().name()))
                    .allMatch(step -> step.verdict().phase() == Phase.Passed);
        } else if (status.phase() == Phase.Passed && status.choice() == null) {
            assertThat(faults.values()).as(story).doesNotContain(Fault.Loss);
            assertThat(search ? Set.of(Culprit.Nobody) : culprits).as(story).containsOnly(Culprit.Nobody);
        }
    }

    @Property(seed = "24", tries = 40)
    void theFieldsAtTheTopOfASpecMeanAListOfOneWorkload(@ForAll Fault fault, @ForAll @IntRange(max = 2) int consumers) {
        String load = "producers: {rate: 50}, topic: {partitions: 1}, consumers: " + CONSUMERS.get(consumers);
        String rest =
                ", drainTimeout: 5s, duration: 12s, cost: {perHour: 1}, thresholds: ['endToEndLatency.p99Ms < 1500']";
        List<BenchmarkStatus> both = Stream.of(load, "workloads: [{name: w, " + load + "}]")
                .map(spec -> new SimulatedRun().run(spec + rest, (plan, workload) -> {
                    Conditions conditions = new Conditions();
                    fault.cause.accept(conditions);
                    return conditions;
                }))
                .toList();

        assertThat(both.get(1))
                .usingRecursiveComparison()
                .comparingOnlyFields("phase", "reason", "results", "bottleneck.kind")
                .isEqualTo(both.get(0));
    }

    private static Stream<String> sentences(StepResult step) {
        return Stream.concat(
                        Stream.of(step.verdict().message(), step.bottleneck().message()),
                        step.warnings().stream().map(Notice::message))
                .flatMap(message -> Stream.of(message.split("\\. ", -1)));
    }

    private static String spec(Random random, boolean search) {
        int workloads = random.nextInt(4);
        boolean phases = !search && random.nextBoolean();
        boolean disrupted = random.nextInt(3) == 0;
        boolean field = !search && !disrupted && random.nextInt(4) == 0;
        Set<Boolean> grouped = new HashSet<>();
        Supplier<String> load = () -> {
            String consumers = CONSUMERS.get(random.nextInt(CONSUMERS.size()));
            grouped.add(!consumers.contains("source"));
            return "topic: {partitions: 1}, consumers: " + consumers;
        };
        String rule = (workloads > 0 && random.nextBoolean() ? "workloads.w0." : "")
                + (phases && random.nextBoolean() ? "phases.late." : "") + (random.nextBoolean() ? "ack" : "endToEnd")
                + "Latency.p99Ms < 1500";
        return (workloads == 0
                        ? load.get() + (search ? "" : ", producers: {rate: 50}")
                        : IntStream.range(0, workloads)
                                .mapToObj(i -> "{name: w" + i + ", producers: {rate: " + 20 * (i + 1) + "}, "
                                        + load.get() + "}")
                                .collect(joining(", ", "workloads: [", "]")))
                + ", drainTimeout: 5s, warmup: " + 2 * random.nextInt(2) + "s"
                + (phases ? ", phases: [{name: early, duration: 5s}, {name: late, duration: 7s}]" : ", duration: 12s")
                + (search
                        ? ", search: {minRate: 100, maxRate: 150, precisionPercent: 30"
                                + (!disrupted && random.nextBoolean() ? ", soak: 13s}" : "}")
                        : field
                                ? ", search: {field: connections.perSecond, max: 3}"
                                : random.nextBoolean() ? ", repeat: 2" : "")
                + (random.nextInt(4) == 0
                        ? ", variants: [{name: a}, {name: b}]"
                                + (search || field ? "" : ", maxRepeat: 3, choose: {lowest: ackLatency.p50Ms}")
                        : "")
                + (disrupted
                        ? ", disruptions: [{at: 3s, action: Kill"
                                + (grouped.contains(true) && random.nextBoolean() ? ", consumers: 1}]" : "}]")
                        : random.nextInt(3) == 0 ? ", connections: {open: 10}" : "")
                + (random.nextBoolean() ? ", thresholds: ['" + rule + "']" : "");
    }
}
