package io.kafkabench.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The exit code and output of one call of the command in this JVM. */
public record Cli(int code, String out, String err) {
    public static Cli call(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.execute(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Cli(code, out.toString(), err.toString());
    }

    /** Asserts that the command succeeded, and returns its standard output. */
    public String printed() {
        assertThat(code).as(err).isZero();
        return out;
    }

    public String refusal() {
        assertThat(code).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).doesNotContain("Exception", "\tat ");
        return err;
    }
}
