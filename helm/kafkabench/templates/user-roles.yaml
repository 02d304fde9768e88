{{- if .Values.rbac.userRoles }}
{{- range $namespace := .Values.watchNamespaces | default (list "") }}
{{- range $role, $joins := dict "viewer" (list "view") "editor" (list "edit" "admin") }}
---
{{ include "kafkabench.rbac" (list $ "Role" $role $namespace) }}
    {{- if not $namespace }}
    {{- range $joins }}
    rbac.authorization.k8s.io/aggregate-to-{{ . }}: "true"
    {{- end }}
    {{- end }}
rules:
  - apiGroups: [kafkabench.io]
    resources: [kafkabenchmarks]
    verbs: [get, list, watch{{ if eq $role "editor" }}, create, update, patch, delete{{ end }}]
  # Full results are stored in ConfigMaps whose names are not known in advance, so the rule cannot list them.
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get]
{{- end }}
{{- end }}
{{- end }}
