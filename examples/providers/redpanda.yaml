# Can a Redpanda cluster handle a light load, using SCRAM over TLS?
# Apply this in Redpanda's namespace, and put the user's password in the Secret bench.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: redpanda
spec:
  kafka:
    bootstrapServers: redpanda-0.redpanda.redpanda.svc.cluster.local:9093
    tls:
      trustedCertificates:
        - {name: redpanda-default-root-certificate, key: ca.crt}
    sasl:
      mechanism: SCRAM-SHA-256
      username: bench
      passwordSecret: {name: bench, key: password}
