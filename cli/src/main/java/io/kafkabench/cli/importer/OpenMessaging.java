package io.kafkabench.cli.importer;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Imports an OpenMessaging Benchmark workload and driver file, including the forks' fields and topic groups. */
public final class OpenMessaging {
    private final Source workload;
    private final ImportedBenchmark out;
    private final List<OpenMessagingLoad> loads = new ArrayList<>();

    private OpenMessaging(Source workload, String file) {
        this.workload = workload;
        this.out = new ImportedBenchmark(
                workload.text("name", new File(file).getName().replaceFirst("\\.\\w+$", "")));
        for (Source group : workload.items("topicGroups")) {
            String prefix = out.addWorkload(group.text("groupName", group.text("name", "")));
            if (group.has("producerRateList")) {
                throw group.invalid(
                        "producerRateList",
                        "is not converted. Replace it with producerRate, and then give the workload phases");
            }
            loads.add(new OpenMessagingLoad(group.withDefaults(workload), prefix, out));
            group.noteUnusedFields(out);
        }
        if (loads.isEmpty()) {
            loads.add(new OpenMessagingLoad(workload, "", out));
        }
    }

    public static ImportedBenchmark read(String workloadFile, @Nullable String driverFile) {
        OpenMessaging omb = new OpenMessaging(Source.yaml(workloadFile), workloadFile);
        omb.timeline();
        if (driverFile != null) {
            omb.driver(Source.yaml(driverFile));
        } else {
            omb.out.note("With no --driver, the clients and topics have Kafka's default settings");
        }
        omb.workload.noteUnusedFields(omb.out);
        omb.out.note("A workload does not say how many machines run it: set workers.count");
        return omb.out;
    }

    private void timeline() {
        long backlog = workload.number("consumerBacklogSizeGB", 0);
        long minutes = workload.number("testDurationMinutes", 0);
        // These fields identify the Redpanda fork, whose default warm-up is longer.
        long warmup = workload.number(
                "warmupDurationMinutes", !loads.get(0).existing.isEmpty() || workload.has("sampleRateMillis") ? 30 : 1);
        List<OpenMessagingLoad> writing =
                loads.stream().filter(load -> load.producers > 0).toList();
        loads.stream().filter(load -> load.producers == 0).forEach(OpenMessagingLoad::readFromLatest);
        if (!writing.isEmpty() && writing.stream().allMatch(load -> load.rate == 0) && backlog == 0) {
            out.set("search.maxRate", OpenMessagingLoad.UNLIMITED_RATE);
            out.note(
                    "producerRate 0 asks for the highest sustainable rate, which is a search here. Its steps have their own length, so the warm-up and the duration are left out");
            return;
        }
        writing.forEach(OpenMessagingLoad::setRate);
        if (backlog > 0 && !writing.isEmpty()) {
            writing.forEach(load -> load.setBacklog(
                    backlog,
                    writing.stream().mapToLong(OpenMessagingLoad::groups).sum()));
            out.set("duration", "6h");
            out.note(
                    "OpenMessaging sums the backlog over groups, so its size was divided by their number. It is written as fast as possible, and the window ends when it is drained. The warm-up and testDurationMinutes are left out; duration is only a deadline");
            return;
        }
        if (!writing.isEmpty()) {
            out.setDuration("warmup", warmup * 60.0);
        }
        out.setDuration("duration", (minutes == 0 ? 60 : minutes) * 60.0);
        if (minutes == 0) {
            out.note("testDurationMinutes 0 runs forever in OpenMessaging, and became one hour");
        }
    }

    private void driver(Source driver) {
        if (!driver.text("driverClass", "kafka").matches("(?i).*(kafka|redpanda).*")) {
            throw driver.invalid("driverClass", "is not a Kafka driver");
        }
        driver.ignore("name");
        out.settings("kafka", driver.settings("commonConfig"));
        loads.forEach(load -> load.apply(driver));
        if (driver.flag("reset")) {
            out.note("reset is not honoured: kafkabench never deletes a topic that it did not create");
        }
        driver.noteUnusedFields(out);
    }
}
