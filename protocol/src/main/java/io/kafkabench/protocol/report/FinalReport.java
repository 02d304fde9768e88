package io.kafkabench.protocol.report;

import io.kafkabench.api.results.BrokerResult;
import java.util.List;

/**
 * Holds everything that one worker measured in one step. Its size is bounded however long the step ran.
 *
 * @param scraped from worker 0: an entry for every broker of the cluster, even one without metrics
 */
public record FinalReport(
        int protocol, String runId, int worker, int step, List<WorkloadReport> workloads, List<BrokerResult> scraped) {}
