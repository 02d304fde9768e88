package io.kafkabench.cli;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.worker.runtime.Threads;
import java.util.List;

/** Does the slow first use of the YAML and JSON libraries on another core, while the options are parsed. */
final class Preloading {
    private Preloading() {}

    static void start(String... args) {
        if (args.length < 2 || !List.of("run", "plan").contains(args[0])) {
            return;
        }
        Threads.start("preload", () -> {
            Documents.write(YamlDocument.parse("", "spec: {count: 1}").get(0).root());
            if (args[0].equals("run")) {
                var unused = List.of(
                        Documents.JSON.writerFor(BenchmarkStatus.class),
                        Documents.JSON.writerFor(Control.class),
                        Documents.JSON.readerFor(WorkerReport.class));
            }
        });
    }
}
