# What rate do the producers settle at if they pause whenever lag reaches 5,000 records?
# It runs the load of slow-consumer.yaml. The answer is in produce.recordsPerSecond and backpressure.pauses.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: backpressure
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers:
    rate: 10000
    backpressure: {maxLag: 5000, resumeLag: 1000}
  consumers: {perGroup: 12, processingTime: 4ms}
  duration: 40s
  thresholds:
    - lag.peakRecords <= 5500
    - delivery.ratio >= 100%
  workers: {count: 2}
