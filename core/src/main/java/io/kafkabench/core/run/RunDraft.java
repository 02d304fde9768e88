package io.kafkabench.core.run;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.status.Silence;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A {@link RunStatus}, open to change. */
final class RunDraft {
    final String id;
    final int number;
    final String specHash;
    int workers;
    String concurrencyKey;
    Instant startTime;

    @Nullable
    Instant completionTime;

    RunStage stage;
    Instant stageTime;

    @Nullable
    Ending ending;

    @Nullable
    Silence silence;

    @Nullable
    KafkaObjects kafkaObjects;

    @Nullable
    String resultConfigMap;

    RunDraft(RunStatus run) {
        id = run.id();
        number = run.number();
        specHash = run.specHash();
        workers = run.workers();
        concurrencyKey = run.concurrencyKey();
        startTime = run.startTime();
        completionTime = run.completionTime();
        stage = run.stage();
        stageTime = run.stageTime();
        ending = run.ending();
        silence = run.silence();
        kafkaObjects = run.kafkaObjects();
        resultConfigMap = run.resultConfigMap();
    }

    RunStatus status() {
        return new RunStatus(
                id,
                number,
                specHash,
                workers,
                concurrencyKey,
                startTime,
                completionTime,
                stage,
                stageTime,
                ending,
                silence,
                kafkaObjects,
                resultConfigMap);
    }
}
