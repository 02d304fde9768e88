# Does a Confluent Cloud cluster take a gentle load, with the Java client file that its console hands out?
# First: kubectl create secret generic confluent-cloud --from-file=client.properties
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: confluent-cloud
spec:
  kafka:
    configSecret: {name: confluent-cloud, key: client.properties}
  topic: {replicationFactor: 3}
