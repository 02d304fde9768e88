{{- /* The chart binds this role to nobody. A user binds it to a benchmark's service account, in the brokers' namespace. */}}
{{- range $namespace := .Values.watchNamespaces | default (list "") }}
---
{{ include "kafkabench.rbac" (list $ "Role" "disruptor" $namespace) }}
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, delete]
  - apiGroups: [""]
    resources: [pods/eviction]
    verbs: [create]
  # These show whether someone else is rolling the brokers.
  - apiGroups: [apps]
    resources: [statefulsets]
    verbs: [list]
  - apiGroups: [kafka.strimzi.io, core.strimzi.io]
    resources: [kafkas, kafkanodepools, strimzipodsets]
    verbs: [get, list]
  # The Lease keeps two runs from disrupting the same brokers. Kubernetes cannot limit "create" to one name.
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [kafkabench-disruptor]
    verbs: [get, update]
{{- end }}
