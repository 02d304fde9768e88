package io.kafkabench.worker;

import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.LoggerFactory;

/** Does the slow first use of logging, JMX and Kafka's clients on another core, while the worker reads its first documents. */
final class Preloading {
    private final Thread thread = Threads.start("preload", () -> {
        LoggerFactory.getLogger(Preloading.class);
        ManagementFactory.getPlatformMBeanServer();
        var unused =
                List.of(AdminClientConfig.configNames(), ProducerConfig.configNames(), ConsumerConfig.configNames());
    });

    /** Call this before any use of Kafka's classes, since two threads that initialize them at once can deadlock. */
    void await() {
        Waiter.UNSTOPPABLE.until(() -> !thread.isAlive(), Waiter.in(Duration.ofMinutes(1)), Duration.ofMillis(1));
    }
}
