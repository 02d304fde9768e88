package io.kafkabench.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.HistoryEntryBuilder;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.input.YamlDocument;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RunHistoryTest {
    private static HistoryEntry run(int number, Phase phase, double p99, boolean baseline) {
        return HistoryEntryBuilder.builder()
                .id("r" + number)
                .number(number)
                .phase(phase)
                .reason("Why")
                .completionTime(Instant.EPOCH)
                .workload("same")
                .cause(number == 6 ? RunCause.ClusterChange : null)
                .differences(number == 6 ? List.of("num.io.threads: 8 -> 4") : null)
                .baseline(baseline)
                .results(new Headline(new Headline.Flow(1000, 1), null, new Headline.Tail(1, p99), null, null, null))
                .build();
    }

    private final RunHistory history = RunHistory.of(
            "nightly",
            BenchmarkStatusBuilder.builder()
                    .history(List.of(
                            run(7, Phase.Failed, 30, false),
                            run(6, Phase.Passed, 11, false),
                            run(1, Phase.Passed, 10, true)))
                    .build(),
            entry -> Optional.of(YamlDocument.value(
                    "spec",
                    "{rerun: " + entry.number() + ", kafka: {namePrefix: " + (entry.number() < 7 ? "a" : "'<b>'")
                            + "}}")));

    @Test
    void theTableShowsTheBaselineAndEachChangeButNotARerun() {
        assertThat(history.table().rows())
                .extracting(row -> String.join("|", row))
                .containsExactly(
                        "1|1970-01-01T00:00:00Z|Passed|1,000|1ms|10ms|baseline|||",
                        "6|1970-01-01T00:00:00Z|Passed|1,000|1ms|11ms|||ClusterChange|Ack p99 rose 10% with num.io.threads: 8 -> 4",
                        "7|1970-01-01T00:00:00Z|Failed|1,000|1ms|30ms||kafka.namePrefix was a, is <b>||");
    }

    @Test
    void theCsvLeavesWhatWasNotMeasuredEmpty() {
        assertThat(history.csv().lines().skip(1).findFirst())
                .contains("1,\"1970-01-01T00:00:00Z\",Passed,Why,true,,,1000,,1,10,,,,");
    }

    @Test
    void thePageMarksTheBaselineAndTheChange() {
        assertThat(HtmlReport.render(history).replace("&quot;", ""))
                .contains(
                        "{x:1.0,label:baseline},{x:6.0,label:num.io.threads: 8 -&gt; 4},{x:7.0,label:changed}",
                        "{label:baseline,values:[10.0,10.0,10.0],dashed:true}")
                .doesNotContain("is <b>");
    }
}
