# How do latency and lag change with the size of the records?
# It runs the load of healthy.yaml once for each record size.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sweep-size
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers:
    rate: 10000
  consumers: {perGroup: 12}
  duration: 40s
  sweep:
    - {field: records.size, values: [64, 512, 4KiB, 16KiB]}
