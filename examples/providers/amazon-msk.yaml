# Does an Amazon MSK cluster take a gentle load with IAM authentication?
# The service account msk-bench must exist, and be tied to an IAM role with Connect and WriteDataIdempotently on the cluster, and rights to kafkabench-* topics and groups.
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
