# Can the cluster take 5,000 records per second that are just like those in the topic orders?
# The latest records of orders are read once, and sent again and again to a new topic.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: sample
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  records:
    sample: {topic: orders, records: 100000}
  producers:
    rate: 5000
  thresholds:
    - endToEndLatency.p99Ms < 200ms
