{{- /* Helm never upgrades a chart's crds folder, so the CRD is a template. Deleting it would delete every benchmark, so it is kept. */ -}}
{{- if dig "crd" "enabled" true .Values.AsMap }}
{{- $crd := .Files.Get "files/kafkabenchmarks.yaml" | splitList "\nspec:\n" | last }}
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: kafkabenchmarks.kafkabench.io
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Delete=false,Prune=false
spec:
{{ $crd }}
{{- end }}
