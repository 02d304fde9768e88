# Flux runs the benchmark once Kafka is up, and applies anything that depends on it only after it has passed.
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
  # This must be longer than the whole run, including its start-up and any time in the queue.
  timeout: 15m
