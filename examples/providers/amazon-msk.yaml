# Can an Amazon MSK cluster handle a light load, using IAM authentication?
# First create the service account msk-bench. Its IAM role needs Connect and WriteDataIdempotently on the cluster, and access to kafkabench-* topics and groups.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: amazon-msk
spec:
  kafka:
    bootstrapServers: b-1.my-cluster.example:9098
    sasl: {mechanism: AWS_MSK_IAM}
    config: {reconnect.backoff.ms: 1000}
  workers:
    serviceAccountName: msk-bench
