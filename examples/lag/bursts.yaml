# Do the consumers absorb 3 seconds at 30,000 records/s in every 12?
# The report's throughput chart shows the square wave, and its lag chart what each burst leaves.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: bursts
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers:
    rate: 5000
    burst: {rate: 30000, duration: 3s, period: 12s}
  consumers: {perGroup: 12, processingTime: 500us}
  duration: 1m
