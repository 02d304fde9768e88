package io.kafkabench.worker.disruption;

import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseBuilder;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseList;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseSpec;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseSpecBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.NonNamespaceOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps two runs from disrupting the brokers of one namespace at once, whatever addresses they use for them. It is a
 * Lease there, which expires if its holder dies. Thread-safe.
 */
final class DisruptionLease implements AutoCloseable {
    private static final Duration DURATION = Duration.ofSeconds(60);
    private static final Duration RENEWAL = Duration.ofSeconds(10);

    private final NonNamespaceOperation<Lease, LeaseList, Resource<Lease>> leases;
    private final String runId;
    private boolean renewing;
    private volatile boolean closed;

    DisruptionLease(KubernetesClient client, String namespace, String runId) {
        this.leases = client.leases().inNamespace(namespace);
        this.runId = runId;
    }

    /** Takes or renews the Lease, and keeps renewing it. Returns false if another run has it, or if that is not known. */
    synchronized boolean hold() {
        try {
            Lease lease = leases.withName(DisruptorRole.LEASE).get();
            ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC);
            if (closed || (lease != null && heldByOther(lease.getSpec(), now))) {
                return false;
            }
            LeaseSpec ours = new LeaseSpecBuilder()
                    .withHolderIdentity(runId)
                    .withLeaseDurationSeconds((int) DURATION.toSeconds())
                    .withRenewTime(now)
                    .build();
            if (lease == null) {
                leases.resource(new LeaseBuilder()
                                .withNewMetadata()
                                .withName(DisruptorRole.LEASE)
                                .endMetadata()
                                .withSpec(ours)
                                .build())
                        .create();
            } else {
                // The update carries the version that was read, so it fails if another run was quicker.
                leases.resource(lease.edit().withSpec(ours).build()).update();
            }
        } catch (KubernetesClientException e) {
            LoggerFactory.getLogger(DisruptionLease.class).info("Could not take the Lease: {}", e.toString());
            return false;
        }
        if (!renewing) {
            renewing = true;
            Threads.start("lease", () -> {
                while (!Waiter.UNSTOPPABLE.until(() -> closed, Waiter.in(RENEWAL), Duration.ofSeconds(1))) {
                    hold();
                }
            });
        }
        return true;
    }

    private boolean heldByOther(@Nullable LeaseSpec lease, ZonedDateTime now) {
        return lease != null
                && lease.getHolderIdentity() != null
                && !lease.getHolderIdentity().equals(runId)
                && lease.getRenewTime() != null
                && lease.getRenewTime().plus(DURATION).isAfter(now);
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            Lease lease = renewing ? leases.withName(DisruptorRole.LEASE).get() : null;
            if (lease != null && runId.equals(lease.getSpec().getHolderIdentity())) {
                leases.resource(lease.edit().withSpec(new LeaseSpec()).build()).update();
            }
        } catch (KubernetesClientException e) {
            LoggerFactory.getLogger(DisruptionLease.class).info("The Lease is left to expire: {}", e.toString());
        }
    }
}
