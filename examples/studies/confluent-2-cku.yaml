# Does a 2-CKU Confluent Cloud cluster sustain its advertised 100 MiB/s of writes and 300 MiB/s of reads?
# Copy the connection from providers/confluent-cloud.yaml. The run takes 16 minutes and writes about 110 GiB.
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
