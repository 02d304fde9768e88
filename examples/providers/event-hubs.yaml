# Can an Azure Event Hubs namespace handle half of the load that one throughput unit allows?
# First create an event hub named bench, and put its connection string in the Secret event-hubs.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: event-hubs
spec:
  kafka:
    bootstrapServers: my-namespace.servicebus.example:9093
    tls: {}
    sasl:
      mechanism: PLAIN
      username: $ConnectionString
      passwordSecret: {name: event-hubs, key: connection-string}
    config: {connections.max.idle.ms: 180000, metadata.max.age.ms: 180000}
  topic:
    existing: [bench]
  producers:
    rate: 500
    config: {max.request.size: 1000000}
