# How many records per second can 64 independent consumers read for each dollar per hour that this instance type costs?
# This follows Arm's cost study. Set cost.perHour to the brokers' hourly price, and run it once for each instance type.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: arm-cost-consumers
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 64, replicationFactor: 3}
  records: {size: 100}
  producers:
    count: 4
    config: {acks: 1, batch.size: 65536, linger.ms: 3}
  consumers: {groups: 64, perGroup: 1}
  backlog: {records: 100000000}
  cost: {perHour: "0.60", currency: USD}
  limits: {maxBytes: 10GiB}
  workers: {count: 2}
