package io.kafkabench.cli.observe;

import io.kafkabench.api.units.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;

/** Formats the figures of an observation. */
final class Words {
    private Words() {}

    static String count(long count, String noun) {
        return Decimals.exact((double) count) + " " + noun + (count == 1 ? "" : "s");
    }

    static String percent(double fraction) {
        return Decimals.brief(100 * fraction) + "%";
    }

    /** Rounds a rate for a spec, to as many digits as an observation can justify. */
    static BigDecimal rate(double perSecond) {
        return new BigDecimal(new BigDecimal(Math.max(0.001, perSecond), new MathContext(3))
                .stripTrailingZeros()
                .toPlainString());
    }
}
