# How many connections can the cluster hold while it carries its load and 20 more log in each second?
# The search starts low and doubles. It takes about five minutes, and also runs with --embedded.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: connections
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  connections: {perSecond: 20}
  search: {field: connections.open, min: 500, max: 16000}
  thresholds:
    - connectLatency.p99Ms < 500
    - ackLatency.p99Ms < 200
    - capacity.value >= 1000
