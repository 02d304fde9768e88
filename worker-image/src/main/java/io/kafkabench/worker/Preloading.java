package io.kafkabench.worker;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.LoggerFactory;

/** Does the slow first use of logging, JMX, Kafka's clients and JSON on another core, while the worker reaches its driver. */
final class Preloading {
    private static final AtomicBoolean STARTED = new AtomicBoolean();
    private static volatile boolean kafkaLoaded;

    private Preloading() {}

    /** Only the first call has an effect. */
    static void start() {
        if (STARTED.compareAndSet(false, true)) {
            Threads.start("preload", Preloading::load);
        }
    }

    private static void load() {
        LoggerFactory.getLogger(Preloading.class);
        ManagementFactory.getPlatformMBeanServer();
        List<?> unused =
                List.of(AdminClientConfig.configNames(), ProducerConfig.configNames(), ConsumerConfig.configNames());
        kafkaLoaded = true;
        unused = List.of(Documents.JSON.readerFor(Control.class), Documents.JSON.writerFor(WorkerReport.class));
    }

    /** Call this before any use of Kafka's classes, since two threads that initialize them at once can deadlock. */
    static void await() {
        Waiter.UNSTOPPABLE.until(() -> kafkaLoaded, Waiter.in(Duration.ofMinutes(1)), Duration.ofMillis(1));
    }
}
