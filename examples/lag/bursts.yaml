# Can the consumers absorb a 3-second burst of 30,000 records per second every 12 seconds?
# In the HTML report, the throughput chart shows the bursts, and the lag chart shows the lag that each one causes.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: bursts
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  records: {size: 512}
  producers:
    rate: 5000
    burst: {rate: 30000, duration: 3s, period: 12s}
  consumers: {perGroup: 12, processingTime: 500us}
  duration: 1m
