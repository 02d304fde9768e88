package io.kafkabench.worker.engine.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;

class ShareReaderTest {
    @Test
    void onlyAnAbsentCoordinatorIsRiddenOut() {
        assertThat(ShareReader.isOutage(
                        new IllegalStateException("Unexpected error code 15 while fetching from topic-partition t-0")))
                .isTrue();
        assertThat(ShareReader.isOutage(
                        new IllegalStateException("Unexpected error code 150 while fetching from topic-partition t-0")))
                .isFalse();
        assertThat(ShareReader.isOutage(new TopicAuthorizationException("no"))).isFalse();
    }
}
