package io.kafkabench.core.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.core.Specs;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecPaths;
import java.util.Arrays;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadSpecTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            producer: {rate: 5}                             | spec.producer: no such field; did you mean producers?
            producers: {rate: 0}                            | spec.producers.rate: "0" must come to between 0.001 and
            producers: {rate: 10M}                          | spec.producers.rate: "10M" must be records per second
            duration: 5 parsecs                             | spec.duration: "5 parsecs" must be a duration such as
            duration: 31d                                   | spec.duration: "31d" must be from 1s to 30d
            thresholds: ['ackLatency.p99 < 5']              | names no metric; did you mean ackLatency.p99Ms?
            thresholds: ['speed > 5']                       | metrics are paths under window, produce, consume
            thresholds: ['ackLatency.p99Ms < 5MiB']         | must end in a number, a duration such as 50ms
            thresholds: ['commitLatency.p99Ms < 5']         | could never hold: it needs producers.transaction
            producers: {config: {value.serializer: x}}      | spec.producers.config.value.serializer: "x" cannot be set
            consumers: {config: {group.id: mine}}           | spec.consumers.config.group.id: "mine" cannot be set
            producers: {rate: 1000000}, duration: 1h        | spec.limits.maxBytes: "100GiB" is less than the 3.36TiB
            workers: {count: 1001}                          | spec.workers.count: "1001" must be from 1 to 1,000
            workers: {count: 99999999999999999999}          | must be from 1 to 1,000
            workers: {antiAffinity: required}               | "required" is not one of Required, Preferred, None
            workers: {affinity: {podAfinity: {}}}           | spec.workers.affinity.podAfinity: no such field; did you mean podAffinity?
            producers: {count: 300}                         | puts 301 clients on one worker, and the most is 256
            topic: {count: 100, partitions: 300}            | 30,000 partitions in all, and the most is 20,000
            records: {size: 65MiB}                          | must be a whole number of bytes from 1 to 64MiB
            topic: {existing: [a], config: {a: b}}          | spec.topic.config: cannot go with topic.existing
            producers: {count: 0}                           | spec.topic.existing: is required in a read-only test
            consumers: {groups: 0, processingTime: 1ms}     | spec.consumers.processingTime: needs consumers
            backlog: {size: 1GiB}, producers: {rate: 5}     | spec.producers.rate: needs backlog.produceWhileDraining
            records: {payload: Json, randomPercent: 5}      | is only for payload Random
            records: {size: 5, sizes: [{size: 5}]}          | spec.records.size: cannot go with records.sizes
            records: {sizes: [{size: 5}, {size: 2MB}]}      | spec.records.sizes: has a record that needs 2,000,088 bytes
            records: {size: 1MB, headers: [{name: a, size: 60000}]} | needs 1,060,092 bytes
            records: {size: 1, headers: [{name: a, size: 9998}]}, limits: {maxBytes: 1MB} | is less than the 381MiB
            records: {headers: [{name: a}]}                 | spec.records.headers[0]: needs value or size
            records: {headers: [{name: kafkabench, size: 1}]} | is the header that holds the tracking ID
            records: {keys: {size: 36}}                     | spec.records.keys.size: needs a distribution
            records: {keys: {distribution: Zipf, size: 3}}  | "3" has too few digits for 10,000 different keys
            records: {avro: {}}                             | spec.records.avro: needs exactly one of schema
            records: {avro: {subject: s}}                   | spec.records.avro.registry.url: is required
            records: {avro: {subject: s, registry: {url: 'http://a:b/c@d'}}} | must not hold a user name, password or token
            records: {avro: {schema: x}, payload: Json}     | spec.records.payload: cannot go with records.avro
            records: {avro: {schema: x}}, producers: {rate: 1MB/s} | must be in records per second
            records: {sample: {topic: t}, keys: {distribution: Zipf}} | spec.records.keys: cannot go with records.sample
            records: {sample: {topic: t}}, topic: {existing: [t]} | its readers would get copies of real records
            producers: {partitioning: Kafka}, engine: Batch | spec.producers.partitioning: "Kafka" cannot go with engine: Batch
            producers: {config: {partitioner.ignore.keys: true}} | with producers.partitioning: Kafka
            search: {maxRate: 500}                          | must be above minRate, 1,000
            kafka: {bootstrapServers: kafka}                | "kafka" must be host:port
            kafka: {}                                       | spec.kafka.bootstrapServers: is required
            sweep: [{field: workers.count, values: [1, 2]}] | cannot be swept
            sweep: [{field: records.size, values: [1, 0]}]  | spec.records.size: "0" must be a whole number of bytes
            sweep: [{field: records.seed, values: [1, 2, 3, 4, 5, 6]}], repeat: 100 | makes 600 steps, and the most is 500
            engine: Batch, consumers: {config: {max.poll.records: 5}} | spec.consumers.config.max.poll.records: is not a setting of engine: Batch
            engine: Batch, producers: {transaction: {}}     | spec.producers.transaction: needs engine: Client
            topic: {config: {cleanup.policy: compact}}      | spec.records.keys: is required, because the topic has cleanup.policy compact
            records: {size: 5MB}, producers: {rate: 2}      | spec.records.size: "5000000" needs 5,000,088 bytes with the overhead of its batch, and the producer's max.request.size is 1,048,576
            records: {size: 5MB}, producers: {rate: 2}, engine: Batch | max.request.size is 1,048,576
            records: {size: 100kB}, producers: {config: {buffer.memory: 100000}} | the producer's buffer.memory is 100,000
            records: {size: 1000}, topic: {config: {max.message.bytes: 1000}} | needs 1,070 bytes with the overhead of its batch, and the max.message.bytes of the topic is 1,000
            records: {size: 1000}, topic: {config: {max.message.bytes: 1000}}, producers: {config: {compression.type: lz4}} | max.message.bytes
            topic: {partitions: 10001}                      | "10001" is more than the 10,000 that Kafka creates in one topic
            producers: {config: {acks: 0}}, thresholds: ['ackLatency.p99Ms < 5'] | could never hold: with acks=0
            producers: {config: {acks: 0}}, thresholds: ['delivery.lost <= 0'] | could never hold: with acks=0
            producers: {rate: Unlimited}, thresholds: ['produce.targetRecordsPerSecond > 5'] | an Unlimited rate has no target
            producers: {backpressure: {maxLag: 9}}, thresholds: ['lag.drainSeconds < 5'] | no drain is timed
            producers: {transaction: {}, config: {acks: 1}} | spec.producers.config.acks: "1" must be all with producers.transaction
            producers: {transaction: {duration: 5s}, config: {transaction.timeout.ms: 5000}} | would have the broker abort every transaction
            thresholds: ['produce.failed <= 101%']          | a percentage from 0% to 100%
            thresholds: ['produce.records >= 99%']          | must end in a number, or a comparison
            workers: {resources: {limits: {memory: lots}}}  | spec.workers.resources.limits.memory: "lots" must be a quantity
            baseline: {benchmark: other}                    | has no effect without a threshold
            """)
    void namesTheFieldTheValueAndTheRemedy(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "producers: {config: {sasl.jaas.config: hunter2}}",
                "consumers: {config: {ssl.key.password: hunter2}}",
                "consumers: {config: {sasl_jaas_conf: 'a.PlainLoginModule required password=hunter2;'}}",
                "kafka: {bootstrapServers: 'a:1', config: {basic.auth.user.info: hunter2}}",
                "sweep: [{field: producers.config.ssl.keystore.password, values: [hunter2]}]"
            })
    void aCredentialIsRefusedAndNotRepeated(String spec) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0))
                .hasMessageContaining("is a credential")
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "records: {size: 5MB}, producers: {rate: 2}, kafka: {configSecret: {name: may-raise-the-limit}}",
                "records: {size: 5MB, payload: Zeros}, producers: {rate: 2, config: {compression.type: zstd}}, engine: Batch",
                "producers: {config: {linger.ms: 100}}, thresholds: ['ackLatency.p99Ms < 150', 'ackLatency.p99Ms > 5']",
                "workloads: [{name: a}, {name: b, producers: {config: {linger.ms: 500}}}], thresholds: ['workloads.a.ackLatency.p99Ms < 100']",
                "records: {size: 930}, topic: {config: {max.message.bytes: 1000}}",
                "sweep: [{field: producers.config.acks, values: [0, 1]}], thresholds: ['ackLatency.p99Ms < 5']",
                "topic: {partitions: 300}, producers: {config: {batch.size: 1048576}}"
            })
    void aSpecThatMaySucceedIsPlannedWithoutAWarning(String spec) {
        RunPlanner planner = Specs.planner(spec);
        assertThat(planner.warnings(planner.plan(0))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            topic: {partitions: 300}, records: {keys: {distribution: Uniform}}, producers: {rate: 3000, config: {batch.size: 1048576, linger.ms: 100}} | Raise producers.config.buffer.memory above 300MiB
            producers: {config: {linger.ms: 100}}, thresholds: ['ackLatency.p99Ms < 100'] | linger.ms is 100, so records whose batch does not fill can miss the threshold ackLatency.p99Ms < 100
            workloads: [{name: a}, {name: b, producers: {config: {linger.ms: 500}}}], thresholds: ['endToEndLatency.p50Ms <= 100'] | linger.ms is 500
            workers: {resources: {limits: {memory: 256Mi}}} | limits.memory is 256Mi, and a worker needs
            records: {keys: {distribution: None, count: 5}} | records.keys.count, since the distribution is None
            producers: {rate: 5}, phases: [{name: a, duration: 1s, rate: 6}] | producers.rate, since every phase has a rate
            producers: {count: 0}, topic: {existing: [t]}, drainTimeout: 5s | drainTimeout, since a read-only test has no drain
            """)
    void aLikelyMistakeGivesAWarning(String spec, String message) {
        RunPlanner planner = Specs.planner(spec);
        assertThat(planner.warnings(planner.plan(0))).singleElement().asString().contains(message);
    }

    @Property(seed = "1", tries = 400)
    void anyValueInAnyFieldIsPlannedOrExplained(@ForAll("fields") String field, @ForAll("values") String value) {
        ObjectNode spec = Specs.json("");
        try {
            SpecPaths.set(spec, field, Specs.json("v: " + value).get("v"));
            assertThat(new RunPlanner(spec, "run").plan(0).workers()).isPositive();
        } catch (InvalidSpecException e) {
            assertThat(e.getMessage()).startsWith("spec.");
        }
    }

    @Provide
    Arbitrary<String> fields() {
        return Arbitraries.of(paths("", BenchmarkSpec.class).toList());
    }

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.of(
                "0",
                "-1",
                "1",
                "0.5",
                "1e30",
                "true",
                "''",
                "x",
                "1s",
                "Unlimited",
                "[]",
                "[null]",
                "[1]",
                "{}",
                "{a: null}",
                "{a: [1]}",
                "[{}]",
                "99999999999d");
    }

    private static Stream<String> paths(String prefix, Class<?> type) {
        return Arrays.stream(type.getRecordComponents())
                .flatMap(field -> Stream.concat(
                        Stream.of(prefix + field.getName()),
                        field.getType().isRecord()
                                ? paths(prefix + field.getName() + ".", field.getType())
                                : Stream.empty()));
    }

    @Test
    void aPollOfRecordsOfUnknownSizeDoesNotInflateTheMemory() {
        assertThat(Specs.planner(
                                "producers: {count: 0}, topic: {existing: [t]}, consumers: {config: {max.poll.records: 5000}}")
                        .plan(0)
                        .memory()
                        .heapBytes())
                .isLessThan(400L << 20);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "thresholds: ['brokers.cpuCores < 1'] | it needs spec.monitoring",
                "monitoring: {} | needs brokerPort",
                "monitoring: {prometheus: {url: 'http://p', selector: '{a=1}'}} | no braces",
                "monitoring: {prometheus: {url: 'http://p', headers: {Authorization: x}}} | is a credential",
                "monitoring: {endpoints: [{broker: 0, url: 'http://a:b@c/'}]} | must not hold a user name"
            })
    void monitoringThatCannotWorkIsRefused(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0)).hasMessageContaining(message);
    }
}
