# Does a share group keep up with slow work, where a consumer group is held to one member per partition?
# Each record takes 5 ms, so one member handles 200 a second. Only two of the eight members of a consumer group get a partition.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: share-or-consumer
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 2}
  producers: {rate: 600}
  consumers: {perGroup: 8, processingTime: 5ms}
  sweep:
    - {field: consumers.type, values: [Consumer, Share]}
