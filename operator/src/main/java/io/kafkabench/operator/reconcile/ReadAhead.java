package io.kafkabench.operator.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads numbered items that are asked for in order, a few ahead of time, so that their round trips overlap. Not thread-safe. */
final class ReadAhead<T> {
    private static final int AHEAD = 8;

    private final int count;
    private final IntFunction<T> read;
    private final Map<Integer, CompletableFuture<T>> started = new HashMap<>();

    ReadAhead(int count, IntFunction<T> read) {
        this.count = count;
        this.read = read;
    }

    T get(int index) {
        started.keySet().removeIf(earlier -> earlier < index);
        IntStream.range(index, Math.min(count, index + AHEAD))
                .forEach(next -> started.computeIfAbsent(
                        next,
                        unused -> CompletableFuture.supplyAsync(
                                () -> read.apply(next), task -> new Thread(task, "read-ahead").start())));
        try {
            return requireNonNull(started.remove(index)).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
