# Does a 2-CKU Confluent Cloud cluster keep each of its published limits: throughput, partitions and connections?
# Copy the connection from providers/confluent-cloud.yaml, and check today's limits. The run takes about 40 minutes and writes about 200 GiB.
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
  repeat: 1
  variants:
    - {name: throughput}
    - {name: partitions, set: {topic.partitions: 9000, duration: 3m}}
    # The limit is 36,000, and the run's own clients need some of them.
    - {name: connections, set: {connections.open: 35500, duration: 3m}}
    - {name: connection-attempts, set: {connections.perSecond: 1000, duration: 3m}}
  thresholds:
    - produce.bytesPerSecond >= 100MiB
    - consume.bytesPerSecond >= 300MiB
  limits: {maxBytes: 120GiB}
  workers: {count: 4, startTimeout: 15m}
