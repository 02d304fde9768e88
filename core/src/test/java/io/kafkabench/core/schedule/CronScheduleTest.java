package io.kafkabench.core.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.core.Specs;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CronScheduleTest {
    private static List<String> runTimes(String cron, String after, int count) {
        CronSchedule schedule = CronSchedule.of(Specs.json("schedule: '" + cron + "', timeZone: Europe/Paris"))
                .orElseThrow();
        return Stream.iterate(schedule.after(Instant.parse(after)), schedule::after)
                .limit(count)
                .map(Instant::toString)
                .toList();
    }

    @Test
    void aTimeThatTheClocksSkipRunsOnceThatNight() {
        assertThat(runTimes("30 2 * * *", "2026-03-27T12:00:00Z", 3))
                .containsExactly("2026-03-28T01:30:00Z", "2026-03-29T01:30:00Z", "2026-03-30T00:30:00Z");
    }

    @Test
    void aTimeThatTheClocksRepeatRunsOnceThatNight() {
        assertThat(runTimes("30 2 * * *", "2026-10-24T12:00:00Z", 2))
                .containsExactly("2026-10-25T00:30:00Z", "2026-10-26T01:30:00Z");
        assertThat(runTimes("30 2 * * *", "2026-10-25T01:10:00Z", 1)).containsExactly("2026-10-26T01:30:00Z");
    }

    @Test
    void anHourlyScheduleKeepsItsIntervalThroughClockChanges() {
        assertThat(runTimes("15 * * * *", "2026-10-24T23:30:00Z", 3))
                .containsExactly("2026-10-25T00:15:00Z", "2026-10-25T01:15:00Z", "2026-10-25T02:15:00Z");
        assertThat(runTimes("15 * * * *", "2026-03-28T23:30:00Z", 3))
                .containsExactly("2026-03-29T00:15:00Z", "2026-03-29T01:15:00Z", "2026-03-29T02:15:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "schedule: nightly | spec.schedule",
                "schedule: '0 0 30 2 *' | spec.schedule",
                "schedule: '@daily', timeZone: Mars | spec.timeZone"
            })
    void aBadScheduleIsExplained(String spec, String field) {
        assertThatThrownBy(() -> CronSchedule.of(Specs.json(spec))).hasMessageStartingWith(field);
    }
}
