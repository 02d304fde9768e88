package io.kafkabench.worker.sockets;

import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.List;
import org.apache.kafka.clients.KafkaClient;
import org.apache.kafka.clients.consumer.internals.ClassicKafkaConsumer;
import org.apache.kafka.common.KafkaException;

/** Cuts a consumer off from the brokers. Kafka has no public way to end one without a last heartbeat or commit, so this reaches into its private fields. */
public final class ConsumerSockets {
    private static final List<String> OF_CLASSIC_PROTOCOL = List.of("client");
    private static final List<String> OF_NEW_PROTOCOLS =
            List.of("applicationEventHandler", "networkThread", "networkClientDelegate");

    private ConsumerSockets() {}

    /** From now on no connection is ready for a request. {@code close} then frees the consumer's threads and sockets, and can send nothing. */
    public static void cut(Object consumer, Runnable close) {
        try {
            Object owner = field(consumer, "delegate").get(consumer);
            for (String name : owner instanceof ClassicKafkaConsumer ? OF_CLASSIC_PROTOCOL : OF_NEW_PROTOCOLS) {
                owner = field(owner, name).get(owner);
            }
            Field client = field(owner, "client");
            Object real = client.get(owner);
            client.set(
                    owner,
                    Proxy.newProxyInstance(
                            KafkaClient.class.getClassLoader(),
                            new Class<?>[] {KafkaClient.class},
                            (proxy, method, arguments) -> method.getName().matches("ready|isReady")
                                    ? false
                                    : method.invoke(real, arguments)));
            close.run();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Kafka's consumer has changed", e);
        } catch (KafkaException e) {
            // It reports that it could not say goodbye, which is the point.
        }
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
