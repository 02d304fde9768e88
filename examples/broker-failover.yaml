# When a broker restarts, are any records lost, and for how long do writes stall?
# Once the phase is Running, restart one broker, as a rolling upgrade would.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: broker-failover
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic:
    partitions: 12
    replicationFactor: 3
    config: {min.insync.replicas: 2}
  producers:
    rate: 2000
    config: {acks: all}
  duration: 10m
  drainTimeout: 2m
  thresholds:
    - delivery.lost <= 0
    - delivery.unread <= 0
    - produce.longestStallMs < 15s
