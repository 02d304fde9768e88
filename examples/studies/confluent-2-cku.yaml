# Does a 2-CKU Confluent Cloud cluster carry the 100 MiB/s in and 300 MiB/s out that it promises?
# Take the connection from providers/confluent-cloud.yaml. It writes about 110 GiB in 15 minutes.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: confluent-2-cku
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 108, replicationFactor: 3}
  records: {size: 512}
  producers:
    count: 4
    rate: 240000
    config: {acks: all, linger.ms: 10}
  consumers: {groups: 3, perGroup: 4}
  warmup: 1m
  duration: 15m
  thresholds:
    - produce.bytesPerSecond >= 100MiB
    - consume.bytesPerSecond >= 300MiB
  limits: {maxBytes: 120GiB}
  workers: {count: 4}
