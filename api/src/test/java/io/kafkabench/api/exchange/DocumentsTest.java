package io.kafkabench.api.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
    record Metric(double value) {}

    record Report(int format, List<Metric> metrics) {}

    @Test
    void ignoresFieldsFromALaterRelease() {
        assertThat(Documents.read("{\"format\": 1, \"metrics\": [{\"value\": 2, \"unit\": \"s\"}]}", Report.class))
                .isEqualTo(new Report(1, List.of(new Metric(2))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"value\": null}", "{\"value\": \"\"}", "{\"value\": \"N/A\"}"})
    void neverReadsAMissingNumberAsZero(String metric) {
        assertThatThrownBy(() -> Documents.read("{\"format\": 1, \"metrics\": [" + metric + "]}", Report.class))
                .isInstanceOf(BadDocumentException.class)
                .hasMessage("metrics[0].value is missing or malformed");
    }
}
