# Which batch size, codec, acks and replication factor give the highest write throughput on this cluster?
# It runs 72 steps of 200,000 records each. Sort the table in the HTML report to find the best one.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: producer-tuning-grid
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 20}
  records: {size: 2KiB, payload: Json}
  producers: {rate: Unlimited, records: 200000}
  consumers: {groups: 0}
  warmup: 0s
  sweep:
    - {field: producers.config.batch.size, values: [1, 1024, 4096, 16384, 32768, 65536]}
    - {field: producers.config.compression.type, values: [none, gzip, snappy]}
    - {field: producers.config.acks, values: [1, all]}
    - {field: topic.replicationFactor, values: [2, 3]}
  limits: {maxBytes: 1GiB}
