# Does the cluster still meet its latency target after this change?
# To run the benchmark again, change rerun in the same commit that changes the cluster.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: release-gate
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  producers: {rate: 5000}
  thresholds:
    - produce.recordsPerSecond >= 4900
    - endToEndLatency.p99Ms < 100
  rerun: "1"
