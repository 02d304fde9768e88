package io.kafkabench.core;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.plan.Workload;

/** Builds specs for tests from YAML. */
public final class Specs {
    private Specs() {}

    /** Adds a connection unless the text has one. */
    public static ObjectNode json(String yaml) {
        try {
            ObjectNode spec = (ObjectNode) new YAMLMapper().readTree("{" + yaml + "}");
            spec.putIfAbsent("kafka", spec.objectNode().put("bootstrapServers", "kafka:9092"));
            return spec;
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static RunPlanner planner(String yaml) {
        return new RunPlanner(json(yaml), "run");
    }

    public static Step step(String yaml) {
        return planner(yaml).previews().get(0);
    }

    /** Returns the first workload of a spec. */
    public static Workload workload(String yaml) {
        return first(step(yaml));
    }

    public static Workload first(Step step) {
        return step.plan().workloads().get(0);
    }
}
