# What do lag and latency look like when the consumers keep up?
# Compare the other benchmarks in this folder with this one.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: healthy
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers: {rate: 10000}
  consumers: {perGroup: 12}
  duration: 40s
  thresholds:
    - lag.finalRecords < 5000
