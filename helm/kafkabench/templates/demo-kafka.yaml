{{- if dig "demoKafka" "enabled" false .Values.AsMap }}
{{- $demo := .Values.demoKafka }}
{{- /* Without a figure of ours, GKE Autopilot allows a pod 1Gi on disk. The most that it allows is 10Gi. */}}
{{- $resources := deepCopy $demo.resources }}
{{- if .Capabilities.APIVersions.Has "auto.gke.io/v1" }}
{{- $resources = merge $resources (dict "requests" (dict "ephemeral-storage" "10Gi") "limits" (dict "ephemeral-storage" "10Gi")) }}
{{- end }}
{{- $selector := dict "app.kubernetes.io/name" "kafkabench-demo" }}
{{- $labels := merge (dict "app.kubernetes.io/component" "demo-kafka") $selector (include "kafkabench.labels" . | fromYaml) }}
{{- $metadata := dict "name" "kafkabench-demo" "namespace" .Release.Namespace "labels" $labels
  "annotations" (dict "kubernetes.io/description" "Not for production: this Kafka has no authentication, and its pods lose their data when they are deleted.") }}
apiVersion: v1
kind: Service
metadata: {{ toJson $metadata }}
spec:
  clusterIP: None
  # The controllers must find each other before any of them is ready.
  publishNotReadyAddresses: true
  selector: {{ toJson $selector }}
  ports:
    - {name: kafka, port: 9092}
    - {name: metrics, port: 9404}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{ toJson $metadata }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{ toJson $selector }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{ toJson $metadata }}
spec:
  replicas: 3
  serviceName: kafkabench-demo
  podManagementPolicy: Parallel
  # A restarted broker copies its data from the others, which an update must leave it time for.
  minReadySeconds: 10
  selector:
    matchLabels: {{ toJson $selector }}
  template:
    metadata:
      # The chart's version is left out, so that an upgrade of the operator alone restarts no broker.
      labels: {{ omit $labels "helm.sh/chart" "app.kubernetes.io/version" | toJson }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      imagePullSecrets: {{ toJson $demo.imagePullSecrets }}
      affinity: {{ include "kafkabench.affinity" (list . dict) }}
      topologySpreadConstraints:
        - {maxSkew: 1, topologyKey: kubernetes.io/hostname, whenUnsatisfiable: ScheduleAnyway, labelSelector: {matchLabels: {{ toJson $selector }}}}
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: kafka
          image: {{ include "kafkabench.image" (list . $demo.image) | quote }}
          imagePullPolicy: {{ $demo.image.pullPolicy }}
          args: ["$(POD_NAME)", "kafkabench-demo.{{ .Release.Namespace }}.svc.{{ $demo.clusterDomain }}", /data]
          env:
            - {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
            # From Kubernetes 1.35 on, a pod has the zone of its node as a label.
            - {name: ZONE, valueFrom: {fieldRef: {fieldPath: "metadata.labels['topology.kubernetes.io/zone']"}}}
            # A restarted broker has a new address, so DNS answers are kept only briefly.
            # With only the quick compiler, three new brokers on a small machine leave some CPU for the first benchmark.
            - {name: JAVA_TOOL_OPTIONS, value: "-XX:MaxRAMPercentage=50 -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dsun.net.inetaddr.ttl=2 -Dsun.net.inetaddr.negative.ttl=1"}
          ports:
            - {name: kafka, containerPort: 9092}
            - {name: controller, containerPort: 9093}
            - {name: metrics, containerPort: 9404}
          readinessProbe:
            tcpSocket: {port: kafka}
            periodSeconds: 2
          resources: {{ toJson $resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: data, emptyDir: {sizeLimit: {{ $demo.storageLimit }}}}
        - {name: tmp, emptyDir: {}}
{{- end }}
