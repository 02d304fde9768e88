package io.kafkabench.worker.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileControlStoreTest {
    @Test
    void aClosedStoreWritesNoReport(@TempDir Path folder) {
        FileControlStore store = new FileControlStore(folder, 0);
        store.publish("first", null);
        store.close();
        store.publish("second", null);
        assertThat(store.file(ConfigMapKeys.REPORT)).hasContent("first");
    }
}
