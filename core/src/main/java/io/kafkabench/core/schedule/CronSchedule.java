package io.kafkabench.core.schedule;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.core.spec.InvalidSpecException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;

/**
 * Evaluates a cron schedule in a time zone. At a daylight saving change, a skipped time runs after the change, and a
 * repeated time runs only the first time. A schedule for every hour keeps its interval through both changes.
 */
public final class CronSchedule {
    private static final CronParser PARSER = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));
    private static final Map<String, String> MACROS = Map.of(
            "@hourly",
            "0 * * * *",
            "@daily",
            "0 0 * * *",
            "@weekly",
            "0 0 * * 0",
            "@monthly",
            "0 0 1 * *",
            "@yearly",
            "0 0 1 1 *");

    private final ExecutionTime times;
    private final ZoneId zone;
    private final boolean everyHour;

    private CronSchedule(String cron, ZoneId zone) {
        this.times = ExecutionTime.forCron(PARSER.parse(cron));
        this.zone = zone;
        this.everyHour = cron.split("\\s+", -1)[1].equals("*");
    }

    /** Returns the spec's schedule, if it has one. Throws {@link InvalidSpecException} if it is invalid. */
    public static Optional<CronSchedule> of(JsonNode spec) {
        String zone = spec.path("timeZone").asText("UTC");
        if (!spec.hasNonNull("schedule")) {
            if (spec.hasNonNull("timeZone")) {
                throw new InvalidSpecException("spec.timeZone", zone, "has no effect without a schedule");
            }
            return Optional.empty();
        }
        String cron = spec.path("schedule").asText().strip();
        try {
            CronSchedule schedule = new CronSchedule(MACROS.getOrDefault(cron, cron), ZoneId.of(zone));
            schedule.after(Instant.EPOCH);
            return Optional.of(schedule);
        } catch (DateTimeException e) {
            throw new InvalidSpecException("spec.timeZone", zone, "must be a time zone such as UTC or Europe/Paris");
        } catch (IllegalArgumentException | NoSuchElementException e) {
            throw new InvalidSpecException(
                    "spec.schedule",
                    cron,
                    "must be five cron fields (minute, hour, day, month, weekday) that name a real time, such as \"0 2 * * *\"");
        }
    }

    /** Returns the first scheduled time after the instant. */
    public Instant after(Instant instant) {
        Instant whole = instant.truncatedTo(ChronoUnit.SECONDS);
        if (everyHour) {
            ZoneOffset offset = zone.getRules().getOffset(whole);
            Instant tick = next(LocalDateTime.ofInstant(whole, offset)).toInstant(offset);
            if (Duration.between(whole, tick).compareTo(Duration.ofHours(1)) <= 0) {
                return tick;
            }
        }
        LocalDateTime local = LocalDateTime.ofInstant(whole, zone);
        do {
            local = next(local);
        } while (!local.atZone(zone).toInstant().isAfter(instant));
        return local.atZone(zone).toInstant();
    }

    private LocalDateTime next(LocalDateTime local) {
        return times.nextExecution(local.atZone(ZoneOffset.UTC)).orElseThrow().toLocalDateTime();
    }
}
