package io.kafkabench.cli.importer;

import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Converts a perf tool's arguments, from any version of Kafka, to the flags of the latest version. */
final class PerfFlags {
    static final String PROPERTY = "--command-property";

    private static final Map<String, String> RENAMED = Map.of(
            "--producer-props", PROPERTY,
            "--producer.config", "--command-config",
            "--consumer.config", "--command-config",
            "--broker-list", "--bootstrap-server",
            "--bootstrap-servers", "--bootstrap-server",
            "--messages", "--num-records",
            "--message-size", "--record-size",
            "--topics", "--topic");

    /** The flags that stand for the positional arguments of older versions, in order. */
    private static final Map<PerfCommand.Tool, List<String>> POSITIONS = Map.of(
            PerfCommand.Tool.Producer, List.of("--topic", "--num-records", "--record-size", "--throughput", PROPERTY),
            PerfCommand.Tool.EndToEnd,
                    List.of(
                            "--bootstrap-server",
                            "--topic",
                            "--num-records",
                            "--producer-acks",
                            "--record-size",
                            "--command-config"));

    private PerfFlags() {}

    static ObjectNode parse(PerfCommand command) {
        ObjectNode flags = JsonNodeFactory.instance.objectNode();
        Iterator<String> positions =
                POSITIONS.getOrDefault(command.tool(), List.of()).iterator();
        String flag = null;
        boolean positional = true;
        for (String pasted : command.args()) {
            // Web pages turn two hyphens into a dash, and Kafka's tools also take one hyphen.
            String word = pasted.replaceFirst("^([\u2013\u2014]-?(?=[a-z])|-(?=[a-z][a-z.-]+(=|$)))", "--");
            String value = word;
            if (word.matches("(?s)--[a-z].*")) {
                String[] parts = word.split("=", 2);
                flag = RENAMED.getOrDefault(parts[0], parts[0]);
                value = parts.length > 1 ? parts[1] : null;
                positional = false;
                flags.putIfAbsent(flag, flag.equals(PROPERTY) ? flags.arrayNode() : BooleanNode.TRUE);
            } else if (positional && positions.hasNext()) {
                flag = positions.next();
            } else if (flag == null
                    || (!flag.equals(PROPERTY) && flags.path(flag).isTextual())) {
                throw new BadInputException("perf-test: "
                        + (CredentialDetector.isSetting(word.split("=", 2)[0], word) ? "a setting" : "\"" + word + "\"")
                        + " belongs to no flag" + (flag == null ? "" : "; it follows the value of " + flag));
            }
            if (value != null && flag.equals(PROPERTY)) {
                flags.withArrayProperty(PROPERTY).add(value);
            } else if (value != null) {
                flags.put(flag, value);
            }
        }
        return flags;
    }
}
