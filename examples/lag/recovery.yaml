# How long do the consumers take to catch up after they have been too slow for 30 seconds?
# The answer is in lag.drainSeconds and lag.drainRecordsPerSecond.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: recovery
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers: {rate: 10000}
  consumers: {perGroup: 12}
  warmup: 0s
  phases:
    - {name: overload, duration: 30s, processingTime: 3ms}
    - {name: recovery, duration: 50s, processingTime: 500us}
