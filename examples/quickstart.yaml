# Does Kafka deliver every record of a light load, and how long does a record take to arrive?
# It takes about 15 seconds. To run it without a cluster: ./kafkabench run --embedded examples/quickstart.yaml
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: quickstart
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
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
