# Did the last change to Kafka make it slower?
# It runs again after each change to the brokers, once they have settled.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: gate
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
    brokerPods:
      selector: {app.kubernetes.io/name: kafkabench-demo}
  rerunOn: [ClusterChange]
  topic: {partitions: 3}
  producers: {rate: 200}
  warmup: 5s
  duration: 5s
  thresholds:
    - ackLatency.p50Ms <= baseline + 100ms
