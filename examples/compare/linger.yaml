# Which linger.ms gives the lowest median latency?
# It takes about two minutes, and also runs with --embedded.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: linger
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  producers: {rate: 500}
  warmup: 2s
  duration: 4s
  variants:
    - {name: default}
    - {name: eager, set: {producers.config.linger.ms: 0}}
    - {name: patient, set: {producers.config.linger.ms: 20}}
  choose: {lowest: endToEndLatency.p50Ms}
