# How does the content of the records affect how well they compress?
# It runs the load of healthy.yaml once for each kind of payload, with lz4 compression.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sweep-payload
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers:
    rate: 10000
    config: {compression.type: lz4}
  consumers: {perGroup: 12}
  duration: 40s
  sweep:
    - {field: records.payload, values: [Random, Zeros, Text, Json, LogLine, Mixed]}
