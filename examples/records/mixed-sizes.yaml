# Does the cluster keep its latency when one record in ten is a hundred times as large as the rest?
# Keys and headers count toward the rate, so 2MB/s is about 850 records per second.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: mixed-sizes
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  records:
    sizes: [{size: 200, weight: 9}, {size: 20KiB, weight: 1}]
    payload: Json
    headers: [{name: source, value: checkout}, {name: traceparent, size: 55}]
    keys: {distribution: Zipf, count: 10000, size: 36}
  producers:
    rate: 2MB/s
    config: {compression.type: lz4}
  thresholds:
    - endToEndLatency.p99Ms < 200ms
