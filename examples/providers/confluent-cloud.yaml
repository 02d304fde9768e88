# Can a Confluent Cloud cluster handle a light load, using the Java client properties file from its console?
# First run: kubectl create secret generic confluent-cloud --from-file=client.properties
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: confluent-cloud
spec:
  kafka:
    configSecret: {name: confluent-cloud, key: client.properties}
  topic: {replicationFactor: 3}
