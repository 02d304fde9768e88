package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a step did not reach or did not check, although no threshold failed for it. A message about a pass always has them. */
public final class Caveats {
    private static final String LEAD = ", but ";

    private final Measurement measured;
    private final List<String> caveats = new ArrayList<>();

    private Caveats(Measurement measured) {
        this.measured = measured;
    }

    /** The end of a message about a pass; empty if there is nothing to add. */
    static String of(StepPlan plan, Measurement measured) {
        Caveats found = new Caveats(measured);
        Optional.ofNullable(measured.results().produce()).ifPresent(found::produce);
        Optional.ofNullable(measured.results().delivery()).ifPresent(found::delivery);
        found.add(measured.truncatedRecords(), " records were truncated from the log after they had been read");
        Warnings.fewerRecords(plan, measured)
                .ifPresent(read -> found.caveats.add("a group found only " + count(read) + " of the "
                        + count(requireNonNull(plan.consumers().records())) + " records to read"));
        return found.caveats.isEmpty() ? "" : LEAD + String.join("; ", found.caveats);
    }

    /** The caveats in the message of a step that passed. */
    public static Optional<String> in(Ending verdict) {
        int lead = verdict.message().indexOf(LEAD);
        return verdict.phase() != Phase.Passed || lead < 0
                ? Optional.empty()
                : Optional.of(verdict.message().substring(lead + LEAD.length()));
    }

    private void produce(Produce produce) {
        long due = new Metric("produce.failed").population(measured.results());
        if (Warnings.rateMissed(measured.results())) {
            caveats.add("the producers reached only " + Decimals.brief(produce.recordsPerSecond()) + " of "
                    + Decimals.brief(requireNonNull(produce.targetRecordsPerSecond())) + " records/s");
        }
        add(produce.failed(), " of " + count(due) + " sends failed");
        add(produce.unsent(), " of " + count(due) + " records were never sent");
    }

    private void delivery(Delivery delivery) {
        String of = " of " + count(new Metric("delivery.lost").population(measured.results())) + " records were ";
        add(requireNonNullElse(delivery.lost(), 0L), of + "lost");

        add(delivery.unread(), of + "never read, and so not checked for loss");
        add(delivery.duplicated(), " records were delivered again");
        add(delivery.outOfOrder(), " records arrived out of order");
        if (measured.acks().equals("0")) {
            caveats.add("loss was not checked, since acks is 0");
        } else if (!measured.uncheckedTopics().isEmpty()) {
            caveats.add("loss was not checked on compacted topics");
        }
        if (measured.workerWarnings().stream()
                .anyMatch(warning -> warning.reason().equals(Reason.ApproximateDelivery.name()))) {
            caveats.add("the counts of lost and duplicated records are estimates");
        }
    }

    private void add(long records, String what) {
        if (records > 0) {
            caveats.add(count(records) + what);
        }
    }

    private static String count(long records) {
        return Decimals.exact((double) records);
    }
}
