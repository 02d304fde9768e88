# Is the new cluster as fast as the current one, within 20%?
# The same load runs on both in turn. Rounds are added until the answer is sure.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: upgrade
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  producers: {rate: 5000}
  variants:
    - {name: current}
    - {name: next, kafka: {bootstrapServers: "next-kafka-bootstrap:9092"}}
  thresholds:
    - endToEndLatency.p99Ms <= variants.current + 20%
