{{- define "kafkabench.name" -}}
{{ ternary .Release.Name (printf "%s-kafkabench" .Release.Name) (contains "kafkabench" .Release.Name) | trunc 50 | trimSuffix "-" }}
{{- end }}

{{- define "kafkabench.selector" -}}
app.kubernetes.io/name: kafkabench
app.kubernetes.io/instance: {{ .Release.Name }}
app.kubernetes.io/component: operator
{{- end }}

{{- define "kafkabench.labels" -}}
{{ include "kafkabench.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/part-of: kafkabench
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ regexReplaceAll "[-_.]+$" (printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" | trunc 63) "" }}
{{- end }}

{{/* Renders an image reference. Takes a list of the root context and the image's values. */}}
{{- define "kafkabench.image" -}}
{{ (last .).repository }}:{{ (last .).tag | default (first .).Chart.AppVersion }}
{{- end }}

{{/* Renders an RBAC object's header. Takes a list of the root context, kind, name suffix and namespace ("" for cluster scope). */}}
{{- define "kafkabench.rbac" -}}
{{- $root := first . -}}
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ if not (last .) }}Cluster{{ end }}{{ index . 1 }}
metadata:
  name: {{ include "kafkabench.name" $root }}-{{ index . 2 }}
  {{- with last . }}
  namespace: {{ . }}
  {{- end }}
  labels:
    {{- include "kafkabench.labels" $root | nindent 4 }}
{{- end }}

{{/* Binds a role to the operator. Takes a list of the root context, the role's name suffix and its namespace or "". */}}
{{- define "kafkabench.binding" -}}
{{- $root := first . -}}
{{ include "kafkabench.rbac" (list $root "RoleBinding" (index . 1) (last .)) }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: {{ if not (last .) }}Cluster{{ end }}Role
  name: {{ include "kafkabench.name" $root }}-{{ index . 1 }}
subjects:
  - kind: ServiceAccount
    name: {{ include "kafkabench.name" $root }}
    namespace: {{ $root.Release.Namespace }}
{{- end }}

{{/* Keeps a pod on nodes that the images were built for. Takes a list: the root, and the pod's own affinity. */}}
{{- define "kafkabench.affinity" -}}
{{- $affinity := deepCopy (last .) -}}
{{- with (first .).Values.architectures -}}
{{- $match := dict "key" "kubernetes.io/arch" "operator" "In" "values" . -}}
{{- $terms := dig "nodeAffinity" "requiredDuringSchedulingIgnoredDuringExecution" "nodeSelectorTerms" (list dict) $affinity -}}
{{- range $terms }}{{ $_ := set . "matchExpressions" (append (.matchExpressions | default list) $match) }}{{ end -}}
{{- $_ := mergeOverwrite $affinity (dict "nodeAffinity" (dict "requiredDuringSchedulingIgnoredDuringExecution" (dict "nodeSelectorTerms" $terms))) -}}
{{- end -}}
{{ toJson $affinity }}
{{- end }}
