package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.report.BrokerReport;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.load.LoadContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what one workload's clients saw of each broker and partition. Only worker 0 knows the {@code leaders}. */
final class BrokerObserver {
    private final List<Integer> leaders;
    private @Nullable List<Long> ackedAtClose;
    private List<Long> readAtClose = List.of();

    BrokerObserver(List<Integer> leaders) {
        this.leaders = leaders;
    }

    /** Only the first call counts. */
    void closeWindow(LoadContext context, Clients clients) {
        if (ackedAtClose == null) {
            ackedAtClose = clients.stats().ackedEnds();
            readAtClose = context.workload().reading().keepsOrder()
                    ? clients.consumers().positions(context.partitions().count())
                    : List.of();
        }
    }

    BrokerReport report(Clients clients) {
        return new BrokerReport(
                clients.stats().byBroker(), leaders, requireNonNullElse(ackedAtClose, List.of()), readAtClose);
    }
}
