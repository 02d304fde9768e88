# Which instance type lets 64 independent consumers read the most records for each dollar per hour?
# This follows Arm's cost study. Give each variant its cluster, and the hourly price of its brokers.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: arm-cost-consumers
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  engine: Batch
  topic: {partitions: 64, replicationFactor: 3}
  records: {size: 100}
  producers:
    count: 4
    config: {acks: 1, batch.size: 65536, linger.ms: 3}
  consumers: {groups: 64, perGroup: 1}
  backlog: {records: 100000000}
  cost: {perHour: "0.60", currency: USD}
  variants:
    - {name: x86}
    - {name: arm, kafka: {bootstrapServers: "arm-kafka-bootstrap:9092"}, cost: {perHour: "0.48", currency: USD}}
  choose: {highest: cost.recordsPerSecondPerHourlyCost}
  limits: {maxBytes: 10GiB}
  workers: {count: 8}
