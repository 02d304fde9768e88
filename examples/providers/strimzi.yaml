# Can a Strimzi cluster handle a light load from a user with a TLS client certificate?
# Apply this in the namespace of the Kafka resource and of a KafkaUser named bench. For SCRAM, see docs/connecting.md.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: strimzi
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9093
    tls:
      trustedCertificates:
        - {name: my-cluster-cluster-ca-cert, key: ca.crt}
      clientCertificate: {name: bench, certificateKey: user.crt, privateKeyKey: user.key}
