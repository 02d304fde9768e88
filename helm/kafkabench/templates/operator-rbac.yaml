apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "kafkabench.name" . }}
  namespace: {{ .Release.Namespace }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
{{- range $namespace := .Values.watchNamespaces | default (list "") }}
---
{{ include "kafkabench.rbac" (list $ "Role" "operator" $namespace) }}
rules:
  # The operator patches only the finalizer. It never writes a spec.
  - apiGroups: [kafkabench.io]
    resources: [kafkabenchmarks]
    verbs: [get, list, watch, patch]
  - apiGroups: [kafkabench.io]
    resources: [kafkabenchmarks/status]
    verbs: [update]
  # Workers patch their reports, and the operator can grant them only permissions that it has itself.
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, list, watch, create, delete, deletecollection]
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
  # The operator lists Events because a pod that admission control rejects shows only as an Event on its Job.
  - apiGroups: [""]
    resources: [events]
    verbs: [list, create]
  - apiGroups: [""]
    resources: [serviceaccounts]
    verbs: [create, delete]
  # Workers use the image pull secrets of the namespace's default service account.
  - apiGroups: [""]
    resources: [serviceaccounts]
    resourceNames: [default]
    verbs: [get]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [roles, rolebindings]
    verbs: [create, delete]
  - apiGroups: [kafka.strimzi.io]
    resources: [kafkas, kafkausers]
    verbs: [get]
  # These show whether the brokers are being changed.
  - apiGroups: [apps]
    resources: [statefulsets]
    verbs: [list]
  - apiGroups: [kafka.strimzi.io, core.strimzi.io]
    resources: [kafkanodepools, strimzipodsets]
    verbs: [list]
  {{- if not $namespace }}
  # Before Kubernetes 1.35, only its node says which zone a pod is in.
  - apiGroups: [""]
    resources: [nodes]
    verbs: [get]
  {{- end }}
---
{{ include "kafkabench.binding" (list $ "operator" $namespace) }}
{{- end }}
---
{{ include "kafkabench.rbac" (list . "Role" "leader" .Release.Namespace) }}
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [get, create, update, patch]
---
{{ include "kafkabench.binding" (list . "leader" .Release.Namespace) }}
