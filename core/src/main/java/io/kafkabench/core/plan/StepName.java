package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Trial;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tells a trial's step from the run's others. */
public record StepName(RunPlanner planner, Trial trial) {
    public String text() {
        return candidate().name(values());
    }

    public Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        if (planner.spec().variants() != null) {
            parameters.put("variant", candidate().variant().name());
        }
        parameters.putAll(values());
        return parameters;
    }

    private Candidate candidate() {
        return planner.candidates().get(trial.candidate());
    }

    private Map<String, String> values() {
        Map<String, String> parameters = new LinkedHashMap<>(candidate().parameters());
        if (trial.rate() != null) {
            String workload = planner.searchedWorkload();
            parameters.put(
                    (workload == null ? "" : "workloads." + workload + ".") + "producers.rate",
                    Decimals.exact(trial.rate()).replace(",", ""));
        }
        planner.searchedField().ifPresent(field -> parameters.put(field, String.valueOf(trial.value())));
        if (trial.soak()) {
            parameters.put(
                    "search.soak",
                    String.valueOf(requireNonNull(planner.spec().search()).soak()));
        }
        if (planner.repeats() > 1 || (!planner.isSearch() && trial.round() > 0)) {
            parameters.put("repeat", Integer.toString(trial.round() + 1));
        }
        return parameters;
    }
}
