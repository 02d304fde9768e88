# Has the cluster become slower since the first nightly run that passed?
# Each run is repeated three times, so that you can tell a real change from noise.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: nightly
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  producers: {rate: 20000}
  duration: 2m
  repeat: 3
  thresholds:
    - endToEndLatency.p99Ms <= baseline + 20%
  schedule: "0 2 * * *"
  timeZone: Europe/Paris
  historyLimit: 14
