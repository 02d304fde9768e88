package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.Phase;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.FinishedStepBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuotaRestTest {
    private static FinishedStep failed(double rate, boolean throttled) {
        return FinishedStepBuilder.builder()
                .trial(new Trial(0, 0, rate))
                .achievedRate(2000)
                .phase(Phase.Failed)
                .throttled(throttled)
                .build();
    }

    @Test
    void onlyTheStepAfterOneFarAboveAQuotaWaits() {
        assertThat(QuotaRest.after(List.of(failed(20_000, true)))).hasSeconds(11);
        assertThat(QuotaRest.after(List.of(failed(20_000, true), failed(2200, true))))
                .isZero();
        assertThat(QuotaRest.after(List.of(failed(20_000, false)))).isZero();
        assertThat(QuotaRest.after(List.of())).isZero();
    }
}
