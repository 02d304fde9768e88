apiVersion: v1
kind: Service
metadata:
  name: {{ include "kafkabench.name" . }}-metrics
  namespace: {{ .Release.Namespace }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
spec:
  selector:
    {{- include "kafkabench.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
{{- with .Values.metrics.serviceMonitor }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "kafkabench.name" $ }}
  namespace: {{ $.Release.Namespace }}
  labels:
    {{- merge (include "kafkabench.labels" $ | fromYaml) .labels | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "kafkabench.selector" $ | nindent 6 }}
  endpoints:
    - {port: http, path: /metrics, interval: {{ .interval }}}
{{- end }}
{{- end }}
{{- with .Values.metrics.dashboard }}
{{- if .enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "kafkabench.name" $ }}-dashboard
  namespace: {{ $.Release.Namespace }}
  labels:
    {{- merge (include "kafkabench.labels" $ | fromYaml) .labels | toYaml | nindent 4 }}
data:
  kafkabench.json: |
    {{- $.Files.Get "dashboards/kafkabench.json" | nindent 4 }}
{{- end }}
{{- end }}
{{- with .Values.metrics.alerts }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "kafkabench.name" $ }}
  namespace: {{ $.Release.Namespace }}
  labels:
    {{- merge (include "kafkabench.labels" $ | fromYaml) .labels | toYaml | nindent 4 }}
spec:
  {{- $.Files.Get "files/alerts.yaml" | replace "RELEASE_NAMESPACE" $.Release.Namespace | nindent 2 }}
{{- end }}
{{- end }}
