{{- $operator := .Values.operator -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "kafkabench.name" . }}
  namespace: {{ .Release.Namespace }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
spec:
  replicas: {{ $operator.replicas }}
  selector:
    matchLabels:
      {{- include "kafkabench.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "kafkabench.labels" . | fromYaml) $operator.podLabels | toYaml | nindent 8 }}
      annotations: {{ toJson $operator.podAnnotations }}
    spec:
      serviceAccountName: {{ include "kafkabench.name" . }}
      enableServiceLinks: false
      {{- range $key := list "imagePullSecrets" "nodeSelector" "tolerations" "priorityClassName" }}
      {{- with get $operator $key }}
      {{ $key }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      affinity: {{ include "kafkabench.affinity" (list . $operator.affinity) }}
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: operator
          image: {{ include "kafkabench.image" (list . $operator.image) | quote }}
          imagePullPolicy: {{ $operator.image.pullPolicy }}
          env:
            - {name: WORKER_IMAGE, value: {{ include "kafkabench.image" (list . .Values.worker.image) | quote }}}
            - {name: WORKER_IMAGE_PULL_POLICY, value: {{ .Values.worker.image.pullPolicy }}}
            - {name: WORKER_IMAGE_PULL_SECRETS, value: "{{ range .Values.worker.imagePullSecrets }}{{ .name }},{{ end }}"}
            - {name: WORKER_ARCHITECTURES, value: {{ join "," .Values.architectures | quote }}}
            - {name: ALLOW_JVM_OPTIONS, value: {{ .Values.worker.allowJvmOptions | quote }}}
            - {name: WATCH_NAMESPACES, value: {{ join "," .Values.watchNamespaces | quote }}}
            - {name: SERVICE_ACCOUNT, value: {{ include "kafkabench.name" . }}}
            - {name: KAFKABENCH_DISRUPTOR_ROLE, value: "--{{ if not .Values.watchNamespaces }}cluster{{ end }}role {{ include "kafkabench.name" . }}-disruptor"}
            - {name: LEASE_NAME, value: {{ include "kafkabench.name" . }}}
            - {name: JAVA_TOOL_OPTIONS, value: {{ $operator.jvmOptions | quote }}}
            - {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
            - {name: POD_NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 1
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          resources: {{ toJson $operator.resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
