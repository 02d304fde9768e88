package io.kafkabench.protocol.plan;

/** Describes the header that holds a record's tracking ID where its value cannot. */
public final class TrackingHeader {
    public static final String NAME = "kafkabench";

    /** What it adds to a record: its name, the ID's 20 bytes, and one byte for the length of each. */
    public static final int ENCODED_BYTES = NAME.length() + 20 + 2;

    private TrackingHeader() {}
}
