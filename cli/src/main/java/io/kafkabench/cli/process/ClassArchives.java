package io.kafkabench.cli.process;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes JVMs start faster with class-data sharing. The first time that a kind of process runs, its JVM lists the classes
 * that it loads. When the command has succeeded, each list becomes an archive, which later processes map into memory.
 * The launcher names the folder, and empties it when the jars or the JDK change.
 */
public final class ClassArchives {
    private static final @Nullable String FOLDER = System.getProperty("kafkabench.archives");
    private static final String LIST = "." + ProcessHandle.current().pid() + ".classes";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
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
    public static void finish(boolean complete, PrintWriter err) {
        if (FOLDER == null || !sameJvm(Path.of(FOLDER))) {
            return;
        }
        File[] lists = new File(FOLDER).listFiles((folder, name) -> name.endsWith(LIST));
        if (lists == null) {
            return;
        }
        if (complete && lists.length > 0) {
            err.println("Saving the classes that were loaded, so that this command starts faster from now on.");
        }
        for (File list : lists) {
            try {
                if (complete) {
                    save(list.toPath());
                }
                Files.delete(list.toPath());
            } catch (IOException | CannotRunException e) {
                // Without an archive, a JVM only starts more slowly.
            }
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

    /** A failure leaves a marker, so that it is not repeated after every command. */
    private static void save(Path list) throws IOException {

        Path unfinished = Path.of(list + ".new");

        Programs.Output dump = Programs.onPath()
                .run(
                        List.of(
                                ChildJvm.JAVA,
                                "-Xshare:dump",
                                "-XX:SharedClassListFile=" + list,
                                "-XX:SharedArchiveFile=" + unfinished,
                                "-cp",
                                System.getProperty("java.class.path")),
                        TIMEOUT);
        if (dump.code() == 0) {
            Files.move(unfinished, Path.of(list.toString().replace(LIST, ".jsa")), StandardCopyOption.ATOMIC_MOVE);
        } else {
            Files.write(Path.of(list.toString().replace(LIST, ".failed")), new byte[0]);
        }
    }
}
