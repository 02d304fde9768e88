# How do batch size and compression change the brokers' disk IOPS, and is there handler capacity to spare?
# Prometheus scrapes the brokers' pods and their nodes' exporters. `kafkabench report -o csv` has each step's broker metrics.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: monitoring
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  monitoring:
    prometheus: {url: "http://prometheus.monitoring:9090", selector: 'strimzi_io_cluster="my-cluster"'}
  records: {payload: Json}
  producers: {rate: 20000}
  duration: 2m
  sweep:
    - {field: producers.config.batch.size, values: [16384, 262144]}
    - {field: producers.config.compression.type, values: [none, zstd]}
  thresholds:
    - brokers.requestHandlerIdle > 30%
