package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.protocol.plan.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Lists what a step did not reach or check, although no threshold failed. A pass always reports these caveats. */
public final class Caveats {
    private static final String PREFIX = ", but ";
    private static final int MAX_SUMMARIZED = 2;

    private final Measurement measured;
    private final List<String> caveats = new ArrayList<>();

    private Caveats(Measurement measured) {
        this.measured = measured;
    }

    /** Returns one entry for each workload that has any. */
    static List<String> of(List<WorkloadEvidence> workloads) {
        return workloads.stream()
                .flatMap(each -> of(each)
                        .map(text -> (!each.workload().isNamed()
                                        ? ""
                                        : "in " + each.workload().name() + ", ")
                                + text)
                        .stream())
                .toList();
    }

    private static Optional<String> of(WorkloadEvidence step) {
        Workload workload = step.workload();
        Measurement measured = step.measured();
        Caveats found = new Caveats(measured);
        if (StepWarnings.rateMissed(step)) {
            found.caveats.add(step.rateReached());
        }
        Optional.ofNullable(measured.results().produce()).ifPresent(found::produce);
        Optional.ofNullable(measured.results().delivery()).ifPresent(found::delivery);
        found.add(measured.truncatedRecords(), " records were truncated from the log after they had been read");
        StepWarnings.fewerRecords(workload, measured)
                .ifPresent(read -> found.caveats.add("a group found only " + Decimals.count(read) + " of the "
                        + Decimals.count(requireNonNull(workload.consumers().records())) + " records to read"));
        if (new DisruptionOutcome(measured).notRecovered().isPresent()) {
            found.caveats.add("the cluster had not recovered from a disruption when the window closed");
        }
        return found.caveats.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", found.caveats));
    }

    /** Returns the end of a message about several steps or workloads: their first caveats, and how many more there are. */
    public static String summarize(List<String> all, String parts) {
        int more = all.size() - MAX_SUMMARIZED;
        return all.isEmpty()
                ? ""
                : PREFIX
                        + all.stream().limit(MAX_SUMMARIZED).collect(joining("; "))
                        + (more > 0 ? " (and " + more + " more; see the " + parts + ")" : "");
    }

    private void produce(Produce produce) {
        long due = MetricCatalog.get("produce.failed").percentageBase(measured.results());

        add(produce.failed(), " of " + Decimals.count(due) + " sends failed");
        add(produce.unsent(), " of " + Decimals.count(due) + " records were never sent");
    }

    private void delivery(Delivery delivery) {
        String of = " of " + Decimals.count(MetricCatalog.get("delivery.lost").percentageBase(measured.results()))
                + " records were ";
        add(requireNonNullElse(delivery.lost(), 0L), of + "lost");

        add(delivery.unread(), of + "never read, and so not checked for loss");
        add(delivery.duplicated(), " records were delivered again");
        add(requireNonNullElse(delivery.outOfOrder(), 0L), " records arrived out of order");
        if (measured.acks().equals("0")) {
            caveats.add("loss was not checked, since acks is 0");
        } else if (!measured.uncheckedTopics().isEmpty()) {
            caveats.add("loss was not checked on compacted topics");
        } else if (delivery.lost() == null) {
            caveats.add("loss was not checked");
        }
        if (measured.workerWarning(Reason.ApproximateDelivery).isPresent()) {
            caveats.add("the counts of lost and duplicated records are estimates");
        }
    }

    private void add(long records, String what) {
        if (records > 0) {
            caveats.add(Decimals.count(records) + what);
        }
    }
}
