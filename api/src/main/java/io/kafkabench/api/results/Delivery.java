package io.kafkabench.api.results;

import org.jspecify.annotations.Nullable;

/** Holds what happened to the acknowledged records. */
public record Delivery(
        @Nullable Double ratio,
        @Nullable Long lost,
        long duplicated,
        @Nullable Long outOfOrder,
        long unread,
        @Nullable Long redelivered) {}
