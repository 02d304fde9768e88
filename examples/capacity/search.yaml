# What is the highest rate at which this cluster delivers 99% of the records within 50 ms?
# The run fails if that is under 50,000 records per second. The first step runs at maxRate, which can disturb other users of the cluster.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: search
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 24}
  search: {minRate: 5000, maxRate: 1000000, precisionPercent: 5}
  thresholds:
    - endToEndLatency.p99Ms < 50
    - capacity.recordsPerSecond >= 50000
  workers: {count: 3}
