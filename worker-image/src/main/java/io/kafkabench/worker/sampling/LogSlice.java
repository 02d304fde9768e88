package io.kafkabench.worker.sampling;

import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;

/**
 * A range of one partition's offsets to sample. Reading starts at {@code from}, and ends before {@code to} or at about
 * {@code maxBytes}.
 *
 * @param standsFor how many of the topic's offsets this slice represents
 */
public record LogSlice(TopicIdPartition partition, Node leader, long from, long to, int maxBytes, double standsFor) {}
