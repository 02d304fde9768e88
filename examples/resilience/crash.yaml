# When a broker crashes and stays down for a while, how do acks=1 and acks=all differ in delay and in loss?
# Run it with `kafkabench run --embedded --brokers 3`, since only there a broker can be kept down.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: crash
spec:
  kafka:
    bootstrapServers: localhost:9092
  topic:
    partitions: 6
    replicationFactor: 3
    config: {min.insync.replicas: 2}
  producers:
    rate: 2000
  disruptions:
    - {at: 10s, action: Kill, duration: 15s}
  sweep:
    - {field: producers.config.acks, values: [1, all]}
  thresholds:
    - disruption.unavailableSeconds < 45
    - delivery.lost <= 1%
