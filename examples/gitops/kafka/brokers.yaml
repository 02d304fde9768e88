# This stands for the definition of your Kafka. It adds settings to the brokers of `kafkabench install --demo`.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: kafkabench-demo
spec:
  # Flux would send these two as empty if they were left out.
  serviceName: kafkabench-demo
  selector:
    matchLabels:
      app.kubernetes.io/name: kafkabench-demo
  template:
    spec:
      containers:
        - name: kafka
          env:
            - name: BROKER_SETTINGS
              value: |
                num.io.threads=4
