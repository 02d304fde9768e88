# When one broker stops answering for a while, how much of the load does Kafka's partitioner steer around it?
# Run it with `kafkabench run --embedded --brokers 3`, and compare the broker's share and the latency in the two steps.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: adaptive-partitioning
spec:
  kafka:
    bootstrapServers: localhost:9092
  topic:
    partitions: 6
    replicationFactor: 2
  producers:
    rate: 2000
    partitioning: Kafka
    config: {acks: 1, partitioner.availability.timeout.ms: 100}
  duration: 12s
  disruptions:
    - {at: 2s, action: Freeze, broker: 1, duration: 6s}
  sweep:
    - {field: producers.config.partitioner.adaptive.partitioning.enable, values: [false, true]}
