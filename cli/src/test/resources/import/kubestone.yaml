kind: KafkaBench
metadata: {name: sizing}
spec:
  zookeepers: ["z:2181"]
  brokers: ["a:9092", "b:9092"]
  podConfig:
    podScheduling:
      nodeSelector: {pool: load}
  tests:
    - {name: leader-only, threads: 3, replication: 3, partitions: 9, recordSize: 200, records: 1000, extraProducerOpts: [acks=1]}
    - {name: single, threads: 1, replication: 1, partitions: 1, recordSize: 200, records: 1000}
