# The namespaces whose benchmarks the operator runs. Leave it empty for all. With a list, no ClusterRole is created.
watchNamespaces: []

operator:
  image:
    # No images are published, so build both and push or load them. See docs/installation.md.
    repository: localhost/kafkabench-operator
    # Leave it empty to use the chart's appVersion.
    tag: ""
    pullPolicy: IfNotPresent
  imagePullSecrets: []
  # Replicas elect a leader, and the others stand by.
  replicas: 1
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}
  jvmOptions: -Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1
  nodeSelector: {}
  tolerations: []
  affinity: {}
  podAnnotations: {}
  podLabels: {}
  priorityClassName: ""

worker:
  image:
    repository: localhost/kafkabench-worker
    tag: ""
    pullPolicy: IfNotPresent
  # Allows JAVA_TOOL_OPTIONS and similar variables in workers.env, which lets a benchmark run any code in its workers.
  allowJvmOptions: false

rbac:
  # Creates viewer and editor roles. If all namespaces are watched, they aggregate to the view, edit and admin roles.
  userRoles: true

metrics:
  serviceMonitor:
    # Creates a ServiceMonitor, which needs the Prometheus operator's CRDs.
    enabled: false
    interval: 15s
    labels: {}
  dashboard:
    # Creates a ConfigMap for Grafana's dashboard sidecar.
    enabled: false
    labels: {grafana_dashboard: "1"}
