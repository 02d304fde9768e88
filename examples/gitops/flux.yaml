# Flux runs the benchmark once Kafka is up, and holds back whatever depends on it until it has passed.
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: kafka-gate
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./benchmarks
  targetNamespace: kafka
  dependsOn:
    - name: kafka
  interval: 10m
  prune: true
  wait: true
  # Longer than the benchmark, with its start and its time in the queue.
  timeout: 15m
