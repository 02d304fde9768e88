package io.kafkabench.worker.brokers;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Holds the quantities of one scrape of one page, whichever exporter's names it has. */
final class Snapshot {
    /** As a part of a quantity, this stands for the kind of request time in the series' name. */
    static final String NAME = "__name__";

    /** As a part of a quantity, this stands for the series' whole name. */
    static final String WHOLE_NAME = "__whole_name__";

    private static final Pattern WITHOUT_RULES =
            Pattern.compile("kafka_[a-z]+_[a-z]+_(count|value|mean|50thpercentile)");

    private static final Pattern WANTED = Pattern.compile(Quantity.ANY_NAME);
    private static final Map<String, Boolean> WANTED_NAMES = new ConcurrentHashMap<>();

    /** Device mapper and RAID devices repeat the I/O of the disks under them. */
    private static final Pattern VIRTUAL_DEVICE = Pattern.compile("lo|(loop|ram|zram|dm-|md|sr|veth|cali|lxc).*");

    private static final int MAX_PARTS = 1024;

    /** Nanoseconds after the window opened. */
    final long time;

    private final Map<Quantity, Map<String, Double>> values = new EnumMap<>(Quantity.class);

    Snapshot(long time) {
        this.time = time;
    }

    static Snapshot parse(InputStream page, long time) throws IOException {
        Snapshot snapshot = new Snapshot(time);
        ExpositionParser.parse(page, Snapshot::isWanted, snapshot::add);
        return snapshot;
    }

    private static boolean isWanted(String name) {
        if (WANTED_NAMES.size() > 20_000) {
            WANTED_NAMES.clear();
        }
        return WANTED_NAMES.computeIfAbsent(name, WANTED.asMatchPredicate()::test);
    }

    void add(Sample sample) {
        // Bytes come once for each topic and once for all. Concurrent collections do not pause the broker.
        if (!sample.label("topic").isEmpty()
                || !List.of("", "Produce").contains(sample.label("request"))
                || !List.of("", "idle", "iowait").contains(sample.label("mode"))
                || sample.label("gc").contains("Cycles")
                || sample.label("gc").contains("Concurrent")
                || VIRTUAL_DEVICE.matcher(sample.label("device")).matches()) {
            return;
        }
        String name = usualName(sample);
        Quantity.named(name).ifPresent(quantity -> {
            // Confluent's rules give a gauge from 0 to 1 the name of the idle counter.
            boolean idleGauge = name.contains("requesthandleravgidle") && sample.value() <= 2;
            Map<String, Double> parts = values.computeIfAbsent(quantity, unused -> new HashMap<>());
            if (!idleGauge && parts.size() < MAX_PARTS) {
                parts.merge(
                        quantity.parts.stream()
                                .map(label -> label.equals(NAME)
                                        ? name.replaceAll(".*metrics_|timems.*", "")
                                        : label.equals(WHOLE_NAME) ? name : sample.labelInAnySpelling(label))
                                .collect(joining("/")),
                        sample.value(),
                        Double::sum);
            }
        });
    }

    /** Without rules, the JMX exporter puts an MBean's name in a label and its attribute in the series' name. */
    private static String usualName(Sample sample) {
        String name = sample.name().toLowerCase(Locale.ROOT);
        String quantile = sample.label("quantile");
        if (!quantile.isEmpty()) {
            return name + (quantile.matches("0\\.50?") ? "_50thpercentile" : "_other");
        }
        if (!WITHOUT_RULES.matcher(name).matches() || sample.label("name").isEmpty()) {
            return name;
        }
        int attribute = name.lastIndexOf('_');
        return name.substring(0, attribute + 1)
                + sample.label("name").toLowerCase(Locale.ROOT).replace('-', '_')
                + name.substring(attribute).replace("_value", "");
    }

    /** Returns the quantity's values by their parts. */
    Map<String, Double> parts(Quantity quantity) {
        return values.getOrDefault(quantity, Map.of());
    }

    /** Returns NaN if the page does not have it. */
    double get(Quantity quantity, String part) {
        return parts(quantity).getOrDefault(part, Double.NaN);
    }

    /** Returns true for a broker's page. Any other exporter's process metrics are its own. */
    boolean isOfKafka() {
        return Stream.of(Quantity.BytesIn, Quantity.HandlerIdle, Quantity.UnderReplicated)
                .anyMatch(quantity -> !parts(quantity).isEmpty());
    }

    /** A controller's process has request handlers too, but no replicas or topics. */
    boolean isOfBroker() {
        return !parts(Quantity.BytesIn).isEmpty()
                || !parts(Quantity.UnderReplicated).isEmpty();
    }

    int series() {
        return values.values().stream().mapToInt(Map::size).sum();
    }

    boolean hasSameValuesAs(Snapshot other) {
        return values.equals(other.values);
    }

    boolean isRecognized() {
        return isOfKafka()
                || Stream.of(Quantity.NodeCpuSeconds, Quantity.DiskBytes, Quantity.CpuPeriods)
                        .anyMatch(quantity -> !parts(quantity).isEmpty());
    }

    boolean hasCounterBelow(Snapshot earlier) {
        return values.entrySet().stream()
                .anyMatch(entry -> entry.getKey().counter
                        && entry.getValue().entrySet().stream()
                                .anyMatch(part -> part.getValue() < earlier.get(entry.getKey(), part.getKey())));
    }
}
