# Argo CD applies the benchmark, and with argocd-health.yaml in place the application is healthy only if it passes.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: kafka-gate
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example/platform.git
    path: benchmarks
  destination:
    name: in-cluster
    namespace: kafka
  syncPolicy:
    automated: {prune: true, selfHeal: true}
