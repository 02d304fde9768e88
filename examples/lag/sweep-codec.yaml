# How much network traffic does each compression codec save, and how much latency does it add?
# It runs the load of healthy.yaml once for each codec, with JSON records.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sweep-codec
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512, payload: Json}
  producers:
    rate: 10000
  consumers: {perGroup: 12}
  duration: 40s
  sweep:
    - {field: producers.config.compression.type, values: [none, gzip, snappy, lz4, zstd]}
