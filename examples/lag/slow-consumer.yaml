# How fast does lag grow when 10,000 records per second arrive and the consumers can process only 3,000?
# Expect it to grow by about 7,000 records per second. drainTimeout is long enough for the consumers to read everything.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: slow-consumer
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers: {rate: 10000}
  consumers: {perGroup: 12, processingTime: 4ms}
  warmup: 0s
  duration: 40s
  drainTimeout: 3m
