package io.kafkabench.worker.topics;

import io.kafkabench.api.status.NameRanges;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.runtime.Waiter;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;

/** Asks Kafka about a workload's consumer groups. */
public final class ConsumerGroups {
    private ConsumerGroups() {}

    /** Returns false while a group is rebalancing. Returns true if describing the groups is not allowed. */
    public static boolean stable(Admin admin, Workload workload, Waiter waiter) {
        try {
            return waiter
                    .get(
                            admin.describeConsumerGroups(NameRanges.expand(
                                            workload.consumers().groupNames()))
                                    .all(),
                            Waiter.in(TopicSetup.OPTIONAL_REQUEST_TIMEOUT))
                    .values()
                    .stream()
                    .allMatch(group -> group.groupState() == GroupState.UNKNOWN
                            || (group.groupState() == GroupState.STABLE
                                    && group.members().size()
                                            >= workload.consumers().perGroup()));
        } catch (RetriableException | GroupIdNotFoundException notYet) {
            return false;
        } catch (KafkaException refused) {
            return true;
        }
    }
}
