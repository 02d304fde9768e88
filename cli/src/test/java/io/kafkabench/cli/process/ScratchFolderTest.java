package io.kafkabench.cli.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScratchFolderTest {
    @Test
    void aFolderThatAKilledProcessLeftIsDeletedByTheNext() throws IOException {
        Path left = Files.createTempDirectory("kafkabench-0-");
        Files.writeString(left.resolve("segment.log"), "data");
        Files.createFile(left.resolveSibling(left.getFileName() + ".lock"));
        try (ScratchFolder inUse = ScratchFolder.create();
                ScratchFolder next = ScratchFolder.create()) {
            assertThat(left).doesNotExist();
            assertThat(List.of(inUse.path(), next.path())).allMatch(Files::exists);
        }
    }
}
