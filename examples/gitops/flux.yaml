# Flux applies kafka/, then the benchmark in gate/, and apps/ only once the benchmark has passed.
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: kafka
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./kafka
  targetNamespace: kafkabench
  interval: 10m
  prune: false
  wait: true
  timeout: 1h
  # Without this, Flux takes a Strimzi cluster for healthy while it is not ready.
  healthCheckExprs:
    - apiVersion: kafka.strimzi.io/v1
      kind: Kafka
      current: has(status.conditions) && status.conditions.exists(c, c.type == 'Ready' && c.status == 'True')
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: kafka-gate
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./gate
  targetNamespace: kafkabench
  dependsOn:
    - name: kafka
  interval: 10m
  prune: true
  wait: true
  # This must cover kafka.settleTimeout, any time in the queue, and the run.
  timeout: 90m
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: apps
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./apps
  targetNamespace: kafkabench
  dependsOn:
    - name: kafka-gate
  interval: 10m
  prune: true
