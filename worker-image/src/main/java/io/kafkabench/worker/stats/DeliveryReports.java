package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DeliverySketch;
import io.kafkabench.protocol.report.SequenceIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a worker's {@link DeliveryReport} from the statistics of its stopped clients. */
record DeliveryReports(Workload workload, int partitions, int sketchWidth) {
    DeliveryReport of(
            Map<Integer, ProducerStats> producers,
            Map<Integer, List<ConsumerStats>> groups,
            List<Long> ends,
            boolean exhausted) {
        SequenceIndex acknowledged = new SequenceIndex(partitions, workload.trackedProducers(), 0);
        producers.forEach((index, producer) -> producer.addTo(acknowledged, index));
        return new DeliveryReport(
                acknowledged.encode(),
                ends,
                groups.entrySet().stream()
                        .map(group -> group(group.getKey(), group.getValue(), exhausted))
                        .toList(),
                sketchWidth == 0 || producers.isEmpty()
                        ? null
                        : ackedSketch(producers.values().stream()
                                .map(producer -> requireNonNull(producer.acked.sketch))
                                .toList()));
    }

    private DeliveryReport.AckedSketch ackedSketch(List<ProducerSketch> producers) {
        return new DeliveryReport.AckedSketch(
                sum(producers.stream().map(each -> each.records)),
                IntStream.range(0, partitions)
                        .mapToObj(partition -> producers.stream()
                                .mapToLong(each -> each.byPartition[partition])
                                .sum())
                        .toList());
    }

    private DeliveryReport.GroupDelivery group(int group, List<ConsumerStats> members, boolean exhausted) {
        SequenceIndex received = new SequenceIndex(partitions, workload.trackedProducers(), 0);
        List<DeliveryReport.Position> positions = new ArrayList<>();
        for (ConsumerStats member : members) {
            if (sketchWidth == 0) {
                received.addAll(member.received);
            }
            IntStream.range(0, member.counted.length)
                    .filter(partition -> member.position(partition) >= 0)
                    .forEach(partition -> positions.add(new DeliveryReport.Position(
                            partition,
                            member.position(partition),
                            member.atEnd[partition],
                            member.settled[partition],
                            member.counted[partition])));
        }
        return new DeliveryReport.GroupDelivery(
                group,
                received.encode(),
                members.stream().mapToLong(member -> member.outOfOrder).sum(),
                positions,
                sketchWidth == 0
                        ? null
                        : new DeliveryReport.ReceivedSketch(
                                sum(members.stream().map(member -> requireNonNull(member.sketch))),
                                members.stream()
                                        .mapToLong(member -> member.duplicated)
                                        .sum(),
                                exhausted,
                                members.stream()
                                        .mapToLong(member -> member.lastDue)
                                        .max()
                                        .orElseThrow()));
    }

    private String sum(Stream<DeliverySketch> sketches) {
        DeliverySketch sum = new DeliverySketch(sketchWidth);
        sketches.forEach(each -> sum.add(each, 1));
        return sum.encode();
    }
}
