# When the busiest broker restarts, for how long do writes stall, and is any record lost?
# It needs the service account that docs/resilience.md sets up, or `kafkabench run --embedded --brokers 3`.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: restart
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
    brokerPods:
      namespace: kafkabench
      selector: {app.kubernetes.io/name: kafkabench-demo}
  workers:
    serviceAccountName: disruptor
  topic:
    partitions: 6
    replicationFactor: 3
    config: {min.insync.replicas: 2}
  producers:
    rate: 200
    config: {acks: all}
  disruptions:
    - {at: 10s, action: Restart}
  thresholds:
    - disruption.unavailableSeconds < 45
    - delivery.lost <= 0
