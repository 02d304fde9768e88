package io.kafkabench.cli.local;

import io.kafkabench.api.plan.RunPlan;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.process.ChildJvm;
import io.kafkabench.core.run.Exits;
import io.kafkabench.worker.WorkerMain;
import io.kafkabench.worker.connect.Mounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Runs each worker in a JVM of its own, as a cluster does. */
public final class ProcessLauncher implements Launcher {
    @Override
    public Launched worker(RunPlan run, int index, Path folder, Mounts mounts) throws IOException {
        ChildJvm child = ChildJvm.start(
                WorkerMain.class,
                List.of("-Xmx" + run.heapBytes() / ByteSizes.MIB + "m"),
                List.of("local", mounts.root().toString(), Integer.toString(index), folder.toString()),
                folder.resolve(index + ".log"));
        return new Launched() {
            @Override
            public Optional<Notice> exit() {
                return child.process().isAlive()
                        ? Optional.empty()
                        : Optional.of(Exits.explain(child.process().exitValue(), child.lastWords()));
            }

            @Override
            public void kill() {
                child.kill();
            }
        };
    }
}
