# How much can this cluster take with 99% of the records delivered within 50 ms?
# It fails if that is under 50,000 records/s. The first step tries maxRate, so mind who else uses the cluster.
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
