# Can a Strimzi cluster handle a light load from a user with a TLS client certificate?
# Apply this in the namespace of the Kafka resource and of a KafkaUser named bench. A SCRAM user works in the same way.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: strimzi
spec:
  kafka:
    strimzi: {cluster: my-cluster, listener: tls, user: bench}
