# Does a gentle load get through, all of it, and how long does a record take?
# About 15 seconds. Run it anywhere with: ./kafkabench run --embedded examples/quickstart.yaml
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: quickstart
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic:
    partitions: 3
  records:
    size: 512
  producers:
    rate: 1000
  warmup: 5s
  duration: 10s
  thresholds:
    - produce.recordsPerSecond >= 900
    - endToEndLatency.p99Ms < 2000
