# How fast can 16 consumers, each in its own group, read the whole topic?
# This follows LinkedIn's "2 million writes per second" benchmark, adapted to Kubernetes with 16 pods.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: linkedin-consumers
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 6, replicationFactor: 3}
  records: {size: 100}
  producers:
    config: {acks: 1, batch.size: 8196, buffer.memory: 67108864}
  consumers: {groups: 16, perGroup: 1}
  backlog: {records: 50000000}
  limits: {maxBytes: 5GiB}
  workers: {count: 16, antiAffinity: Preferred}
