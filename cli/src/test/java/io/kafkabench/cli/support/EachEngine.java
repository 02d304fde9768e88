package io.kafkabench.cli.support;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a test once for each engine, and passes it the engine's name. */
@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)
@ParameterizedTest
@ValueSource(strings = {"Client", "Batch"})
public @interface EachEngine {}
