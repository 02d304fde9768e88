# Does a Strimzi cluster take a gentle load from a TLS user?
# Apply it in the Kafka resource's namespace, beside a KafkaUser named bench. For SCRAM, see docs/connecting.md.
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
