# How many records per second can one consumer keep up with, if it spends 2 ms on each?
# About a minute. The answer is a little under 500. The tutorial runs it with --embedded.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: first-search
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic:
    partitions: 3
  consumers:
    processingTime: 2ms
  warmup: 1s
  duration: 6s
  search:
    minRate: 100
    maxRate: 700
    precisionPercent: 10
  thresholds:
    - endToEndLatency.p99Ms < 1000
