package io.kafkabench.core.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.kafkabench.protocol.Control;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuotaRestTest {
    private static Control.FinishedStep failed(double rate, Boolean throttled) {
        return new Control.FinishedStep(
                0, rate, 2000, Phase.Failed, new Headline(null, null, null, null, null, null), null, null, throttled);
    }

    @Test
    void onlyTheStepAfterOneFarAboveAQuotaWaits() {
        assertThat(QuotaRest.after(List.of(failed(20_000, true)))).hasSeconds(11);
        assertThat(QuotaRest.after(List.of(failed(20_000, true), failed(2200, true))))
                .isZero();
        assertThat(QuotaRest.after(List.of(failed(20_000, null)))).isZero();
        assertThat(QuotaRest.after(List.of())).isZero();
    }
}
