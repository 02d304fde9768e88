# How fast does lag grow when the consumers can do 3,000 records/s and 10,000 arrive?
# By about 7,000 a second. The drain is long enough for them to read everything.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: slow-consumer
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers: {rate: 10000}
  consumers: {perGroup: 12, processingTime: 4ms}
  warmup: 0s
  duration: 40s
  drainTimeout: 3m
