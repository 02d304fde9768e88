# Argo CD applies the benchmark. With argocd-health.yaml installed, the Application is healthy only if the benchmark passes.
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
