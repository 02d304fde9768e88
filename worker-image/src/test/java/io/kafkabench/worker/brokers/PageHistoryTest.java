package io.kafkabench.worker.brokers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the metrics against arithmetic, on pages in the exporters' formats. */
class PageHistoryTest {
    private static final long SECOND = 1_000_000_000;

    private final PageHistory history = new PageHistory(8);

    private void scrape(double seconds, String page) throws IOException {
        history.add(Snapshot.parse(new ByteArrayInputStream(page.getBytes(UTF_8)), (long) (seconds * SECOND)));
    }

    private static String broker(long bytes) {
        return "kafka_server_brokertopicmetrics_bytesin_total " + bytes
                + "\nkafka_server_brokertopicmetrics_bytesin_total{topic=\"t\"} " + bytes + "\n";
    }

    private static String node(long t) {
        return """
      # HELP node_cpu_seconds_total Seconds.
      node_cpu_seconds_total{cpu="0",mode="idle"} %1$d
      node_cpu_seconds_total{cpu="1",mode="idle"} 0
      node_cpu_seconds_total{cpu="1",mode="iowait"} %2$s
      node_cpu_seconds_total{cpu="1",mode="user"} %2$s
      node_disk_writes_completed_total{device="nvme1n1"} %3$d
      node_disk_writes_completed_total{device="dm-0"} %3$d
      node_disk_reads_completed_total{device="nvme1n1"} %1$d
      node_disk_written_bytes_total{device="nvme1n1"} %1$de+08
      node_disk_io_time_seconds_total{device="nvme1n1"} %1$d
      node_disk_io_time_seconds_total{device="nvme0n1"} 3
      node_network_receive_bytes_total{device="eth0"} %1$de+08
      node_network_transmit_bytes_total{device="eth0"} %1$de+07
      node_network_transmit_bytes_total{device="lo"} %1$de+10
      node_network_receive_bytes_total{device="lo"} %1$de+10
      node_network_speed_bytes{device="eth0"} 1.25e+08
      process_cpu_seconds_total %1$d
      """.formatted(t, t / 2.0, 3000 * t);
    }

    @Test
    void aNodesMetricsLeaveOutVirtualDevicesAndTheExportersOwnProcess() throws IOException {
        scrape(0, node(100));
        scrape(10, node(110));
        assertThat(history.metrics())
                .isEqualTo(Map.of(
                        "diskIops",
                        3001.0,
                        "diskBytesPerSecond",
                        1e8,
                        "diskBusy",
                        1.0,
                        "ioWait",
                        0.25,
                        "nodeCpuBusy",
                        0.25,
                        "nodeCpuCores",
                        2.0,
                        "networkBytesPerSecond",
                        1.1e8,
                        "networkBusy",
                        0.8));
    }

    @Test
    void aRateIsOfTheWindowAloneHoweverManyScrapesThereAre() throws IOException {
        scrape(-5, broker(0));
        for (int second = 0; second <= 1000; second++) {
            scrape(second, broker(1_000_000 + 70L * second));
        }
        assertThat(history.metrics()).containsEntry("bytesInPerSecond", 70.0);
        assertThat(history.series())
                .hasSize(7)
                .allMatch(sample -> sample.metrics().get("bytesInPerSecond") == 70);
    }

    @Test
    void aResetOrTooFewScrapesGiveNoMetrics() throws IOException {
        scrape(0, broker(500));
        scrape(4, broker(900));
        assertThat(history.problem(10 * SECOND)).get().asString().contains("too short");
        scrape(6, broker(10));
        scrape(10, broker(2000));
        assertThat(history.problem(10 * SECOND)).get().asString().contains("reset");
    }

    @ParameterizedTest
    @CsvSource({"10,7.0", "5000,"})
    void aMedianStandsInForTheMeanOnlyIfTheStepsRequestsDominateIt(int before, Double expected) throws IOException {
        for (int second : List.of(0, 10)) {
            scrape(
                    second,
                    broker(0) + "kafka_network_requestmetrics_localtimems_count_total{request=\"Produce\"} "
                            + (before + 100 * second)
                            + "\nkafka_network_requestmetrics_localtimems{request=\"Produce\",quantile=\"0.50\"} 7\n");
        }
        assertThat(history.metrics().get("produceLocalMs")).isEqualTo(expected);
    }

    @Property(seed = "3")
    void aLabelSurvivesItsEscapes(
            @ForAll @net.jqwik.api.constraints.Chars({'"', '\\', '\n', '}', '{', ',', '=', ' ', 'n', 'é'}) String text)
            throws IOException {
        List<Sample> samples = new ArrayList<>();
        String page =
                "m{a=\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
                        + "\",b=\"2\",} 1.5e3 1700000000\r\nm NaN\nm{ 1\nother 1\nm 7";
        ExpositionParser.parse(new ByteArrayInputStream(page.getBytes(UTF_8)), "m"::equals, samples::add);
        assertThat(samples).containsExactly(new Sample("m", Map.of("a", text, "b", "2"), 1500));
    }

    @Test
    void aBrokerThatStopsAnsweringHasNoMetricsFromItsHealthyPart() throws IOException {
        scrape(0, broker(0));
        scrape(6, broker(600));
        history.failed("it did not answer");
        assertThat(history.problem(10 * SECOND)).contains("it did not answer");

        scrape(10, broker(1000));
        assertThat(history.problem(10 * SECOND)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"other,0.9", "kafka_controller_kafkacontroller_lastappliedrecordoffset,"})
    void theHandlersOfANodeThatIsAlsoAControllerAreNotReadFromTheGeneralMeter(String more, Double idle)
            throws IOException {
        for (long second : List.of(1L, 11L)) {
            scrape(
                    (double) second,
                    more + " 5\nkafka_server_kafkarequesthandlerpool_requesthandleravgidlepercent_count_total "
                            + 900_000_000 * second + "\n");
        }
        assertThat(history.metrics().get("requestHandlerIdle")).isEqualTo(idle);
    }

    @Test
    void aSidecarsThrottlingIsNotTheBrokers() {
        BrokerLabels labels = new BrokerLabels(List.of(new Node(0, "127.0.0.1", 1)));
        assertThat(Stream.of("kafka", "log-shipper")
                        .map(container -> labels.broker(Map.of(
                                "__name__",
                                "container_cpu_cfs_periods_total",
                                "broker_id",
                                "0",
                                "container",
                                container))))
                .containsExactly(Optional.of(0), Optional.empty());
    }

    @Test
    void theIntervalGrowsUntilScrapingTakesFourPercentOfTheWorkersCpu() {
        assertThat(BrokerMonitor.interval(SECOND, SECOND / 5, 1)).isEqualTo(5 * SECOND);
        assertThat(BrokerMonitor.interval(SECOND, SECOND / 1000, 1)).isEqualTo(SECOND);
    }

    @Test
    void aSeriesThatCouldBeOfSeveralBrokersIsOfNone() {
        BrokerLabels labels = new BrokerLabels(
                List.of(new Node(0, "127.0.0.1", 1), new Node(1, "127.0.0.1", 2), new Node(2, "127.0.0.2", 1)));
        assertThat(labels.broker(Map.of("instance", "127.0.0.1:9404"))).isEmpty();
        assertThat(labels.broker(Map.of("instance", "127.0.0.2:9404"))).contains(2);
        assertThat(labels.broker(Map.of("kubernetes_pod_name", "my-pool-1", "strimzi_io_cluster", "my")))
                .contains(1);
        assertThat(labels.broker(Map.of("pod", "zookeeper-1"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"networkProcessor", "network_processor"})
    void aListenersThreadsAreAveragedHoweverTheirLabelIsSpelt(String label) throws IOException {
        for (long second : List.of(0L, 10L)) {
            scrape(
                    (double) second,
                    broker(second)
                            + IntStream.range(0, 3)
                                    .mapToObj(thread ->
                                            "kafka_server_socket_server_metrics_io_wait_time_ns_total{listener=\"A\",%s=\"%d\"} %d\n"
                                                    .formatted(label, thread, second * SECOND / 10))
                                    .collect(joining()));
        }
        assertThat(history.metrics()).containsEntry("networkThreadIdle", 0.1);
    }

    @Test
    void aPageThatNeverChangesIsNotBelieved() throws IOException {
        scrape(0, broker(500));
        scrape(10, broker(500));
        assertThat(history.problem(10 * SECOND)).get().asString().contains("did not change");
    }

    @Test
    void anIdleShareAboveOneIsAbsent() throws IOException {
        for (long second : List.of(1L, 11L)) {
            scrape(
                    (double) second,
                    broker(second) + "kafka_server_kafkarequesthandlerpool_requesthandleravgidlepercent_count_total "
                            + 1_100_000_000 * second + "\n");
        }
        assertThat(history.metrics()).doesNotContainKey("requestHandlerIdle");
        assertThat(history.implausible()).containsExactly("requestHandlerIdle");
    }

    @Test
    void aConnectPodIsNoBrokerAndAnIpv6AddressIsOneInAnySpelling() {
        BrokerLabels labels = new BrokerLabels(List.of(new Node(0, "0:0:0:0:0:0:0:1", 1)));
        assertThat(labels.broker(Map.of("kubernetes_pod_name", "my-connect-0", "strimzi_io_cluster", "my")))
                .isEmpty();
        assertThat(labels.broker(Map.of("instance", "[::1]:9404"))).contains(0);
    }
}
