# This stands for the definition of your Kafka. It adds settings to the brokers of `kafkabench install --demo`.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: kafkabench-demo
  annotations:
    # Flux would otherwise remove the fields that Helm has set. A whole definition needs no such line.
    kustomize.toolkit.fluxcd.io/ssa: Merge
spec:
  template:
    spec:
      containers:
        - name: kafka
          env:
            - name: BROKER_SETTINGS
              value: |
                num.io.threads=4
