# How many brokers carry 200 MB/s with one of them down, and what do they cost?
# Point it at a cluster of nine brokers that serves no users, and put in your own prices.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sizing
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  workers: {count: 6}
  topic:
    partitions: 72
    replicationFactor: 3
    config: {min.insync.replicas: 2}
    placement: {brokers: 3, without: Broker}
  sweep:
    - {field: topic.placement.brokers, values: [3, 6, 9]}
  search: {minRate: 20MB/s, maxRate: 400MB/s, soak: 45m}
  limits: {maxBytes: 300GiB}
  thresholds:
    - ackLatency.p99Ms < 100
    - capacity.bytesPerSecond >= 200MB/s
  cost:
    perBrokerHour: 0.40
    perGiBMonth: 0.08
    retention: 3d
    crossZonePerGiB: 0.02
    rate: 100MB/s
    currency: USD
  choose: {lowest: cost.perMonth}
