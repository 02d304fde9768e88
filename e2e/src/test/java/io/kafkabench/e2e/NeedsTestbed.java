package io.kafkabench.e2e;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Marks a test that disconnects part of the cluster or starts Flux, which needs the program that {@code TESTBED} names. */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(NeedsTestbed.Condition.class)
@interface NeedsTestbed {
    /** Prints the test's name when it is skipped, since Maven prints only a count. */
    final class Condition implements ExecutionCondition {
        @Override
        public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
            if (System.getenv("TESTBED") != null) {
                return ConditionEvaluationResult.enabled("TESTBED is set");
            }
            String why = "SKIPPED " + context.getDisplayName() + ": it needs the testbed, and TESTBED is not set";
            System.err.println(why);
            return ConditionEvaluationResult.disabled(why);
        }
    }
}
