package io.kafkabench.api.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
    record Figure(double value) {}

    record Sheet(int format, List<Figure> metrics) {}

    @Test
    void ignoresFieldsFromALaterRelease() {
        assertThat(Documents.read("{\"format\": 1, \"figures\": [{\"value\": 2, \"unit\": \"s\"}]}", Sheet.class))
                .isEqualTo(new Sheet(1, List.of(new Figure(2))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"value\": null}", "{\"value\": \"\"}", "{\"value\": \"N/A\"}"})
    void neverReadsAMissingNumberAsZero(String metric) {
        assertThatThrownBy(() -> Documents.read("{\"format\": 1, \"figures\": [" + metric + "]}", Sheet.class))
                .isInstanceOf(BadDocumentException.class)
                .hasMessage("figures[0].value is missing or malformed");
    }
}
