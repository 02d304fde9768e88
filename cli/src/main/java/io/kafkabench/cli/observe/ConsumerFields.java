package io.kafkabench.cli.observe;

import io.kafkabench.cli.observe.GroupWatch.Reader;
import java.util.List;

/** Fills in a workload's consumers, so that each record is read as often as it was observed to be. */
final class ConsumerFields {
    private static final int MAX_GROUPS = 1000;
    private static final int MAX_POSITIONS = 1_000_000;

    private ConsumerFields() {}

    static void fill(WorkloadDraft draft, int maxClients, boolean sawAllGroups) {
        int seen = draft.family.kind().groups();
        if (seen == 0) {
            draft.set("consumers.groups", sawAllGroups ? 0 : 1);
            if (sawAllGroups) {
                draft.measured.add("no group reads it");
            } else {
                draft.set("consumers.perGroup", 1);
                draft.guessed.add("one group with one member");
            }
            return;
        }
        List<Reader> readers = draft.family.topics().stream()
                .flatMap(topic -> topic.readers().stream())
                .distinct()
                .toList();
        boolean share = !draft.family.kind().transactional() && readers.stream().allMatch(Reader::share);
        int partitions = draft.family.partitions();
        int groups = Math.min(Math.min(seen, maxClients), Math.min(MAX_GROUPS, MAX_POSITIONS / partitions));
        long members = Math.round((double) readers.size() / seen);
        long perGroup = Math.min(share ? members : Math.min(members, partitions), maxClients / groups);
        draft.set("consumers.groups", groups);
        draft.set("consumers.perGroup", perGroup);
        draft.measured.add(Words.count(seen, "group") + " with " + Words.count(readers.size(), "member") + " in all");
        if (share) {
            draft.set("consumers.type", "Share");
        } else if (readers.stream().anyMatch(Reader::share)) {
            draft.notes.add(
                    "Its share groups become consumer groups, because a workload cannot mix them with those, or with transactions");
        }
        if (readers.stream().anyMatch(reader -> reader.member().isEmpty())) {
            draft.guessed.add("one member for each group that commits offsets but shows no members");
        }
        if (groups < seen || perGroup < members) {
            draft.notes.add("Not all of its consumers fit the benchmark");
        }
    }
}
