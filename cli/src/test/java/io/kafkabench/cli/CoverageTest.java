package io.kafkabench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.api.spec.SampleSpec;
import io.kafkabench.api.spec.SourceSpec;
import io.kafkabench.api.spec.TlsSpec;
import io.kafkabench.api.spec.WorkloadSpec;
import io.kafkabench.api.status.Reason;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Fails if a spec field or a reason has no test of its effect. */
class CoverageTest {
    /** Each line names a test, and then the fields whose effect it shows. */
    private static final String FIELD_TESTS = """
            aByteRateCountsSizesKeysAndHeaders records.sizes.size records.sizes.weight records.headers.name records.headers.value records.headers.size records.keys.size
            aSampleIsReadOnceWithinItsBoundsAndJoinsNoGroup records.sample.topic records.sample.records records.sample.maxBytes records.sample.kafka
            confluentsDeserializerReadsWhatTwoWorkersWrote records.avro.configMap records.avro.key records.avro.registry.url records.avro.registry.username records.avro.registry.passwordSecret.name records.avro.registry.passwordSecret.key
            onlyTheRunsOwnSubjectsAreDeleted records.avro.schema
            aSubjectsSchemaIsUsedWithItsReferences records.avro.subject
            aRegistryIsReachedOverTlsWithTheSpecsOrTheClientFilesTrust records.avro.registry.tls records.avro.registry.bearerTokenSecret.name records.avro.registry.bearerTokenSecret.key
            aLocalSchemaFileIsSentAsPlainAvro records.avro.path records.avro.maxDepth
            everyRecordIsAccountedForInThePartitionThatKafkaChose producers.partitioning
            aRampSendsTheRecordsOfAStraightLine phases.rampTo
            eachWorkloadHasItsOwnLoadTimesAndProof workloads.name workloads.topic workloads.records workloads.producers workloads.consumers workloads.startAfter workloads.duration topic.of
            aBacklogACountAndARampRunSideBySide workloads.backlog workloads.phases
            aSearchVariesOneWorkloadWhileTheOtherHoldsSteady search.workload
            membersOnTwoWorkersShareAPartitionAndReleasedRecordsComeAgain consumers.type consumers.releasePercent
            aMirrorIsMeasuredAcrossTwoClusters consumers.source.topics consumers.source.kafka
            aFreezeOfThreeSecondsReadsThreeSeconds disruptions.at disruptions.action disruptions.broker disruptions.duration
            brokersAreDisruptedOnlyWithTheRightAndOnlyTheRightOnes kafka.brokerPods.namespace kafka.brokerPods.selector
            saslWithAnAwkwardPassword kafka.bootstrapServers kafka.sasl.mechanism kafka.sasl.username kafka.sasl.passwordSecret.name kafka.sasl.passwordSecret.key
            aTokenFromTheServerAuthenticatesToTheBroker kafka.sasl.tokenUrl kafka.sasl.scope
            storesThatTheClientFileNamesComeFromTheSameSecret kafka.configSecret.name kafka.configSecret.key
            mutualTlsFromPemInEachFormOfKey kafka.tls.trustedCertificates.name kafka.tls.trustedCertificates.key kafka.tls.clientCertificate.name
            mutualTlsFromPemInEachFormOfKey kafka.tls.clientCertificate.certificateKey kafka.tls.clientCertificate.privateKeyKey
            topicFieldsShapeTheTopics kafka.namePrefix topic.count topic.partitions topic.replicationFactor topic.config topic.keep
            recordFieldsShapeTheValuesAndKeys topic.existing records.size records.randomPercent records.seed records.keys.distribution records.keys.count producers.records
            eachPayloadIsWhatItsNameSays records.payload sweep.field sweep.values
            recordsFromAFileArriveByteForByte records.file.configMap records.file.key records.file.delimiter
            aLocalRecordFileIsSentLineByLine records.file.path
            timelineFieldsDecideWhenEachRecordIsDue warmup producers.count producers.burst.rate producers.burst.duration producers.burst.period phases.duration phases.rate
            recordsCountInThePhaseInWhichTheyWereDue phases.name
            lagGrowsAndDrainsAtTheCalculatedRates phases.processingTime
            durationAndRepeatDecideHowMuchIsWritten duration repeat producers.rate
            aBacklogIsWrittenInFull backlog.size backlog.records
            aBacklogUnderLoadEndsWhenTheConsumersHaveCaughtUp backlog.produceWhileDraining
            clientSettingsAndConsumersShowInTheRequests kafka.config producers.config consumers.config consumers.groups consumers.perGroup engine
            backpressureHoldsTheLogToWhatTheConsumersCanTake producers.backpressure.maxLag producers.backpressure.resumeLag
            aTransactionLastsAsLongAsTheSpecSays producers.transaction.duration
            processingTimeAndDrainTimeoutDecideHowLongTheDrainTakes consumers.processingTime drainTimeout
            aReadFromLatestSkipsWhatWasThere consumers.startFrom cost.perHour cost.currency
            aReadOnlyTestReadsWhatOthersWrote consumers.records
            aSearchWritesAtTheRatesThatItTries search.minRate search.maxRate search.precisionPercent thresholds
            anUnlimitedRateStopsAtTheByteLimitAsInconclusiveWithItsMetrics limits.maxBytes
            tooLittleMemoryIsNamedWithARemedyThatWorks workers.resources
            aSlowBrokerCausesAStartTimeout workers.startTimeout
            twoWorkersLandOnTwoNodesAndPassAndLeaveNothing workers.count
            antiAffinityMayBeOnlyPreferredOrAbsent workers.antiAffinity
            theUsersAffinityIsAddedToOurs workers.affinity
            podsAskAutoscalersToLeaveThemAndCarryTheUsersSettings workers.nodeSelector workers.tolerations workers.topologySpreadConstraints workers.labels
            podsAskAutoscalersToLeaveThemAndCarryTheUsersSettings workers.annotations workers.env workers.serviceAccountName workers.imagePullSecrets workers.priorityClassName
            anotherBenchmarksWorkloadIsFlaggedWithItsDifference baseline.benchmark
            allowAndAnotherKeyDoNotWait concurrency concurrencyKey
            anyChangeOfResetStartsANewBaselineEvenAChangeBack baseline.reset
            aKeytabAuthenticatesToTheBroker kafka.sasl.serviceName kafka.sasl.keytabSecret.name kafka.sasl.keytabSecret.key kafka.sasl.krb5ConfSecret.name kafka.sasl.krb5ConfSecret.key
            eachKindOfListenerIsFoundAndConnectedTo kafka.strimzi.cluster kafka.strimzi.listener kafka.strimzi.user
            eachDialectOfTheAgentIsRecognized monitoring.brokerPort
            theReporterAndTheNodeExporterGiveEveryMetric monitoring.nodeExporterPort monitoring.endpoints.broker monitoring.endpoints.url
            aSourceThatFailsLeavesTheLoadAloneAndNoThresholdOnItPasses monitoring.prometheus.bearerTokenSecret.name monitoring.prometheus.bearerTokenSecret.key monitoring.prometheus.headers
            prometheusIsQueriedWithTlsALoginAndAPath monitoring.prometheus.url monitoring.prometheus.selector monitoring.prometheus.username monitoring.prometheus.passwordSecret.name monitoring.prometheus.passwordSecret.key
            prometheusIsQueriedWithTlsALoginAndAPath monitoring.prometheus.tls.trustedCertificates.name monitoring.prometheus.tls.trustedCertificates.key
            prometheusIsQueriedWithTlsALoginAndAPath monitoring.prometheus.tls.clientCertificate.name monitoring.prometheus.tls.clientCertificate.certificateKey monitoring.prometheus.tls.clientCertificate.privateKeyKey
            aScheduleRunsInItsTimeZone schedule timeZone
            slowDriftShowsAgainstTheFirstPassedRunWhichIsNeverPruned historyLimit
            theSameSpecTenTimesIsOneRunAndANewRerunOneMore rerun
            suspendingStopsARunAndResumingStartsAnother suspend
            """;

    /** Returns the source code of the tests that carry out whole runs. */
    private static String runTests() throws IOException {
        StringBuilder sources = new StringBuilder();
        for (String module : List.of("cli", "operator", "e2e")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/test/java"))) {
                for (Path file : files.filter(each -> each.toString().matches(".*(?<!Coverage)(Test|IT)\\.java"))
                        .toList()) {
                    sources.append(Files.readString(file));
                }
            }
        }
        return sources.toString();
    }

    private static Stream<String> fields(String prefix, Class<?> type) {
        return Arrays.stream(type.getRecordComponents()).flatMap(field -> {
            Class<?> held = field.getType() == List.class
                    ? (Class<?>) ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0]
                    : field.getType();
            // A workload's sections and a source's connection are those at the top of the spec, and are planned by the
            // same code.
            boolean reused = type == WorkloadSpec.class
                    || type == SourceSpec.class
                    || type == SampleSpec.class
                    || (type == RegistrySpec.class && held == TlsSpec.class);
            return held.isRecord() && !reused
                    ? fields(prefix + field.getName() + ".", held)
                    : Stream.of(prefix + field.getName());
        });
    }

    @Test
    void everyFieldOfTheSpecHasATestOfItsEffect() throws IOException {
        List<List<String>> rows =
                FIELD_TESTS.lines().map(line -> List.of(line.split(" "))).toList();
        String sources = runTests();
        assertThat(rows.stream().flatMap(row -> row.stream().skip(1)))
                .containsExactlyInAnyOrderElementsOf(
                        fields("", BenchmarkSpec.class).toList());
        assertThat(rows.stream().map(row -> row.get(0)).filter(test -> !sources.contains("void " + test + "(")))
                .as("tests that do not exist")
                .isEmpty();
    }

    @Test
    void everyReasonIsRaisedByARun() throws IOException {
        String sources = runTests();
        assertThat(Arrays.stream(Reason.values())
                        .filter(reason -> !Pattern.compile("(\"|\\| )" + reason + "[\" :]")
                                .matcher(sources)
                                .find()))
                .as("reasons that no test of a run expects")
                .isEmpty();
    }
}
