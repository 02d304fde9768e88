package io.kafkabench.api.spec;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Durations;

/** Defines the patterns that the API server checks in text fields. The parsers in {@code units} check more. */
public final class Syntax {
    public static final int MAX_LENGTH = 32;
    public static final String KAFKA_NAME = "^[a-zA-Z0-9._-]+$";
    public static final String OBJECT_NAME = "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$";
    public static final String OBJECT_KEY = "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$";
    public static final String HTTP_URL = "^https?://[^ ,]+$";

    static final String DURATION_RULE = "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d) ?)+)$')";
    static final String DURATION_MESSAGE = "must be " + Durations.FORM;
    static final String SIZE_RULE = "type(self) == string ? self.matches('^[0-9.,_]+ ?([kKMGTP]i?)?B?$') : self > 0";
    static final String SIZE_MESSAGE = "must be " + ByteSizes.FORM;

    private Syntax() {}
}
