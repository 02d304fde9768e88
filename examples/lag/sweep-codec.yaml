# What does each codec save on the wire, and what does it cost in latency?
# One step for each value, on the load of healthy.yaml.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sweep-codec
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 12}
  records: {size: 512, payload: Json}
  producers:
    rate: 10000
  consumers: {perGroup: 12}
  duration: 40s
  sweep:
    - {field: producers.config.compression.type, values: [none, gzip, snappy, lz4, zstd]}
