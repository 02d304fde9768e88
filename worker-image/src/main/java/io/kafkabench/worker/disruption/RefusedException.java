package io.kafkabench.worker.disruption;

/** Says why a disruption must not, or could not, be done. The message completes the sentence "It was not done: ...". */
public final class RefusedException extends RuntimeException {
    private final boolean temporary;

    private RefusedException(String why, boolean temporary) {
        super(why);
        this.temporary = temporary;
    }

    public static RefusedException permanent(String why) {
        return new RefusedException(why, false);
    }

    /** The cause may go away by itself. */
    public static RefusedException temporary(String why) {
        return new RefusedException(why, true);
    }

    public boolean isTemporary() {
        return temporary;
    }
}
