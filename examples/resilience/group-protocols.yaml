# Which kind of consumer group pauses least when its consumers are deployed one by one?
# The new protocol needs Kafka 4.0. It takes about 20 minutes, and also runs with --embedded.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: group-protocols
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  topic: {partitions: 12}
  producers: {rate: 500}
  consumers: {perGroup: 3}
  warmup: 5s
  duration: 50s
  disruptions:
    - {at: 5s, action: RollingRestart, consumers: 1, duration: 5s}
  variants:
    - {name: eager}
    - name: cooperative
      set: {consumers.config.partition.assignment.strategy: org.apache.kafka.clients.consumer.CooperativeStickyAssignor}
    - name: static
      set: {consumers.config.group.instance.id: member}
    - name: new-protocol
      set: {consumers.config.group.protocol: consumer}
  thresholds:
    - delivery.duplicated == 0
  choose: {lowest: disruption.pausedSeconds}
