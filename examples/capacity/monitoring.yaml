# How do batch size and compression change the brokers' disk IOPS, and is there handler capacity to spare?
# The brokers serve metrics on port 9404, and their nodes on 9100. `kafkabench report -o csv` has each step's broker metrics.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: monitoring
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  monitoring: {brokerPort: 9404, nodeExporterPort: 9100}
  records: {payload: Json}
  producers: {rate: 20000}
  duration: 1m
  sweep:
    - {field: producers.config.batch.size, values: [16384, 262144]}
    - {field: producers.config.compression.type, values: [none, zstd]}
  thresholds:
    - brokers.requestHandlerIdle > 30%
