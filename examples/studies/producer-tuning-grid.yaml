# Which batch size, codec, acks and replication factor carry this load with the lowest latency?
# All 72 combinations run twice. Clear losers are then dropped, and the winner is confirmed on new rounds.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: producer-tuning-grid
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 20}
  records: {size: 2KiB, payload: Json}
  producers: {rate: 5000}
  consumers: {groups: 0}
  warmup: 5s
  duration: 15s
  sweep:
    - {field: producers.config.batch.size, values: [1, 1024, 4096, 16384, 32768, 65536]}
    - {field: producers.config.compression.type, values: [none, gzip, snappy]}
    - {field: producers.config.acks, values: [1, all]}
    - {field: topic.replicationFactor, values: [2, 3]}
  choose: {lowest: ackLatency.p99Ms}
  limits: {maxBytes: 1GiB}
