# What is the write throughput with three replicas, when only the leader must acknowledge?
# This follows LinkedIn's "2 million writes per second" benchmark, adapted to Kubernetes with 16 pods.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: linkedin-async-replication
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 6, replicationFactor: 3}
  records: {size: 100}
  producers:
    rate: Unlimited
    records: 800000000
    config: {acks: 1, batch.size: 8196, buffer.memory: 67108864}
  consumers: {groups: 0}
  warmup: 0s
  limits: {maxBytes: 80GiB}
  workers: {count: 16, antiAffinity: Preferred}
