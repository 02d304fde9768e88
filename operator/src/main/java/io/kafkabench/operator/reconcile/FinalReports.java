package io.kafkabench.operator.reconcile;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.kubernetes.RunNames;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Reads the final reports of a run's workers. Those of many workers are listed page by page, which takes far fewer requests. */
final class FinalReports {
    private static final int MAX_READ_IN_TURN = 20;

    /** Reports beyond this are read singly when they are merged, so that large ones cannot fill the operator's heap. */
    private static final long MAX_HELD_BYTES = 32 * ByteSizes.MIB;

    private final Cluster cluster;
    private final RunNames names;
    private final Map<String, byte[]> listed = new HashMap<>();

    FinalReports(Cluster cluster, RunNames names, int workers) {
        this.cluster = cluster;
        this.names = names;
        if (workers > MAX_READ_IN_TURN) {
            AtomicLong held = new AtomicLong();
            cluster.reportConfigMaps(names.runId())
                    .takeWhile(each -> held.get() < MAX_HELD_BYTES)
                    .forEach(each -> packed(each).ifPresent(bytes -> {
                        held.addAndGet(bytes.length);
                        listed.put(each.getMetadata().getName(), bytes);
                    }));
        }
    }

    Optional<byte[]> of(int worker) {
        return Optional.ofNullable(listed.get(names.worker(worker)))
                .or(() -> cluster.read(ConfigMap.class, names.worker(worker)).flatMap(FinalReports::packed));
    }

    private static Optional<byte[]> packed(ConfigMap report) {
        return Optional.ofNullable(report.getBinaryData().get(ConfigMapKeys.FINAL_REPORT))
                .map(Base64.getDecoder()::decode);
    }
}
