package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.report.Sample;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Holds two candidates' values from the rounds in which both have a sample. {@code extraDelay} is how much more the workers themselves delayed {@code own}. */
@SuppressWarnings("ArrayRecordComponent")
record Pairs(double[] reference, double[] own, double extraDelay) {
    static Pairs of(Map<Integer, Sample> reference, Map<Integer, Sample> own) {
        List<Integer> rounds =
                own.keySet().stream().filter(reference::containsKey).sorted().toList();
        Function<Map<Integer, Sample>, Stream<Sample>> common =
                side -> rounds.stream().map(side::get);
        return new Pairs(
                values(common.apply(reference)),
                values(common.apply(own)),
                ownDelay(common.apply(own)) - ownDelay(common.apply(reference)));
    }

    static double[] values(Stream<Sample> samples) {
        return samples.mapToDouble(each -> requireNonNull(each.value())).toArray();
    }

    static double ownDelay(Stream<Sample> samples) {
        return samples.mapToDouble(Sample::ownDelay).average().orElse(0);
    }

    int size() {
        return own.length;
    }
}
