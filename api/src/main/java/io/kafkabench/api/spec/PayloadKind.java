package io.kafkabench.api.spec;

import java.util.Random;
/** The content of generated values. */
public enum PayloadKind {
    Random,
    Zeros,
    Text,
    Json,
    LogLine,
    Mixed
}
