# This stands for whatever must wait until Kafka has passed.
apiVersion: v1
kind: ConfigMap
metadata:
  name: orders
data:
  bootstrap.servers: kafkabench-demo.kafkabench:9092
