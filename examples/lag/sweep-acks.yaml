# How does the acks setting affect end-to-end latency?
# It runs the load of healthy.yaml once for each value of acks.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sweep-acks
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
    - {field: producers.config.acks, values: [0, 1, all]}
