package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStepBuilder;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RestTest {
    private static Duration rest(Double rate, boolean throttled, boolean overloaded, int nextCandidate) {
        return Rest.before(
                Trial.ofRate(nextCandidate, 1, rate, false),
                List.of(FinishedStepBuilder.builder()
                        .trial(Trial.ofRate(0, 0, rate, false))
                        .achievedRate(2000)
                        .throttled(throttled)
                        .overloaded(overloaded)
                        .build()));
    }

    @Test
    void withinASearchOnlyTheStepAfterOneFarAboveAQuotaWaits() {
        assertThat(rest(20_000.0, true, true, 0)).hasSeconds(11);
        assertThat(rest(2200.0, true, true, 0)).isZero();
        assertThat(rest(20_000.0, false, true, 0)).isZero();
        assertThat(Rest.before(Trial.ofRate(0, 0, null, false), List.of())).isZero();
    }

    @Test
    void aCandidateDoesNotPayForTheQuotaOrTheOverloadOfAnother() {
        assertThat(List.of(
                        rest(null, true, false, 1),
                        rest(2200.0, true, true, 1),
                        rest(null, false, true, 1),
                        rest(null, false, false, 1)))
                .extracting(Duration::toSeconds)
                .containsExactly(11L, 11L, 5L, 0L);
    }
}
