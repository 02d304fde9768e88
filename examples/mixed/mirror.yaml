# How late is the mirror, and does it lose or repeat records?
# Create a topic for the test that the mirror copies, and wait until the copy exists on the other cluster.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: mirror
spec:
  kafka:
    bootstrapServers: main-kafka-bootstrap:9092
  topic: {existing: [mirror-test]}
  producers: {rate: 1000}
  consumers:
    source:
      topics: [main.mirror-test]
      kafka: {bootstrapServers: "standby-kafka-bootstrap:9092"}
  thresholds:
    - endToEndLatency.p99Ms < 2s
    - delivery.duplicated <= 0
