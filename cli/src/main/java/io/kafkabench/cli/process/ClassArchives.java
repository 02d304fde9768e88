package io.kafkabench.cli.process;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes JVMs start faster with class-data sharing. The first time that a kind of process runs, its JVM lists the classes
 * that it loads. When the command has succeeded, a process that nobody waits for turns each list into an archive, which later processes map into memory.
 * The launcher names the folder, and empties it when the jars or the JDK change.
 */
public final class ClassArchives {
    private static final @Nullable String FOLDER = System.getProperty("kafkabench.archives");
    private static final String LIST = "." + ProcessHandle.current().pid() + ".classes";

    /** Its arguments are Java, and then the lists. The marker stays after a failure, so that it is not repeated after every command. */
    private static final String SAVE = """
java=$1; shift
for list; do
  name=${list%.*.classes}
  if (set -C; : > "$name.failed") && nice -n 19 "$java" -Xshare:dump "-XX:SharedClassListFile=$list" "-XX:SharedArchiveFile=$list.new"; then
    mv "$list.new" "$name.jsa" && rm "$name.failed"
  fi
  rm -f "$list" "$list.new"
done
""";

    private static final Set<String> LISTING = ConcurrentHashMap.newKeySet();

    private ClassArchives() {}

    static List<String> jvmOptions(Class<?> main) {
        if (FOLDER == null) {
            return List.of();
        }
        Path archive = Path.of(FOLDER, main.getSimpleName() + ".jsa");
        if (Files.exists(archive)) {
            return List.of("-XX:SharedArchiveFile=" + archive, "-Xlog:cds=off");
        }
        return !Files.exists(Path.of(FOLDER, main.getSimpleName() + ".failed")) && LISTING.add(main.getName())
                ? List.of("-XX:DumpLoadedClassList=" + Path.of(FOLDER, main.getSimpleName() + LIST))
                : List.of();
    }

    /** Call this as the command ends. A command that was cut short has loaded too few classes, so its lists are dropped. */
    public static void finish(boolean complete) {
        if (FOLDER == null || !sameJvm(Path.of(FOLDER))) {
            return;
        }
        File[] lists = new File(FOLDER).listFiles((folder, name) -> name.endsWith(LIST));
        if (lists == null) {
            return;
        }
        try {
            if (complete && lists.length > 0) {
                save(lists);
            } else {
                for (File list : lists) {
                    Files.delete(list.toPath());
                }
            }
        } catch (IOException e) {
            // Without an archive, a JVM only starts more slowly.
        }
    }

    /** Deletes the folder if another JVM filled it. The launcher cannot see that if {@code java} is a version manager's shim. */
    private static boolean sameJvm(Path folder) {
        Path marker = folder.resolve("jvm");
        String jvm = ChildJvm.JAVA + " " + System.getProperty("java.vm.version");
        try {
            if (Files.notExists(marker)) {
                Files.writeString(marker, jvm);
            } else if (!Files.readString(marker).equals(jvm)) {
                ScratchFolder.delete(folder);
                return false;
            }
            return true;
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    /** Its output goes nowhere, so that a pipe from this command ends when the command does. */
    private static void save(File[] lists) throws IOException {
        ProcessBuilder saving = new ProcessBuilder(Stream.concat(
                                Stream.of("/bin/sh", "-c", SAVE, "kafkabench-class-archives", ChildJvm.JAVA),
                                Arrays.stream(lists).map(File::getPath))
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        saving.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        saving.start();
    }
}
