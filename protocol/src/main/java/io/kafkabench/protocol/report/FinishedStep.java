package io.kafkabench.protocol.report;

import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.kafkabench.protocol.plan.Trial;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;

/**
 * Holds what the rest of the run needs to know about a finished step, even if its full result was not stored.
 *
 * @param achievedRate the rate that the step achieved, which a capacity search uses
 * @param lostRecords true if Kafka lost more records than the thresholds allow
 * @param leftovers the topics and groups that the step could not delete
 * @param throttled true if a broker quota delayed the clients, or in a search those whose rate is searched
 * @param overloaded true if the load was not carried, or ran flat out
 * @param samples one for each metric that the run compares
 */
@RecordBuilder
public record FinishedStep(
        Trial trial,
        double achievedRate,
        Phase phase,
        Headline results,
        boolean lostRecords,
        Leftovers leftovers,
        boolean throttled,
        boolean overloaded,
        List<Sample> samples) {}
