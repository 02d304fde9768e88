# At what rate does latency begin to rise, and does it fall again afterwards?
# Run it with --report, and read the chart of latency against rate.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: ramp
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  records:
    size: 200
  producers:
    rate: 500
  phases:
    - {name: climb, duration: 1m, rampTo: 5000}
    - {name: calm, duration: 20s}
  thresholds:
    - phases.calm.ackLatency.p50Ms < 500
