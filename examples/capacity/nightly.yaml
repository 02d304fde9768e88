# Did anything since the first good night make the cluster slower?
# Three repeats give the spread, which tells a change from noise.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: nightly
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  producers: {rate: 20000}
  duration: 2m
  repeat: 3
  thresholds:
    - endToEndLatency.p99Ms <= baseline + 20%
  schedule: "0 2 * * *"
  timeZone: Europe/Paris
  historyLimit: 14
