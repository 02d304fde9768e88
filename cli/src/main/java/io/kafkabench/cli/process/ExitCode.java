package io.kafkabench.cli.process;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;

/** The exit codes that scripts rely on. */
public final class ExitCode {
    public static final int PASSED = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;
    public static final int OTHER = 3;

    private ExitCode() {}

    public static int of(BenchmarkStatus status) {
        if (status.phase() == Phase.Passed) {
            return PASSED;
        }
        if (status.phase() == Phase.Failed) {
            return FAILED;
        }
        return Reason.InvalidSpec.name().equals(status.reason()) ? BAD_INPUT : OTHER;
    }
}
