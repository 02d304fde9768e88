# Has the cluster become slower since the first five nightly runs that passed?
# Each run is judged on the mean of three rounds, and a miss is confirmed by more.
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
