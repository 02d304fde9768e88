package io.kafkabench.protocol.report;

import org.jspecify.annotations.Nullable;

/** Holds one step's value of a metric that is compared.
 *
 * @param value absent if the step is no sample of it, such as when the generator limited it
 * @param ownDelay how much of a latency the workers themselves may have added
 */
public record Sample(@Nullable Double value, double ownDelay) {
    public static final Sample NONE = new Sample(null, 0);
}
