# Does a bulk job, or a replay of the topic from its start, hurt the latency of live orders?
# The bulk job runs in the second minute and the replay in the third. The HTML report charts each workload.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: bulk-and-replay
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  duration: 3m
  workloads:
    - name: orders
      topic: {partitions: 12}
      records: {size: 512}
      producers: {rate: 1000}
    - name: bulk
      startAfter: 1m
      duration: 1m
      records: {size: 10KiB}
      producers: {rate: 2MB/s}
      consumers: {groups: 0}
    - name: replay
      startAfter: 2m
      topic: {of: orders}
  thresholds:
    - workloads.orders.endToEndLatency.p99Ms < 1s
    - workloads.bulk.produce.unsent <= 0
