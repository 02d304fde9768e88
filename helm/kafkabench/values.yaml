# The namespaces whose benchmarks the operator runs. Empty for all. With a list, the chart makes Roles alone.
watchNamespaces: []

operator:
  image:
    # No image is published: build both, and push or load them. See docs/installation.md.
    repository: localhost/kafkabench-operator
    # Empty for the chart's appVersion.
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
  # Lets a benchmark set JAVA_TOOL_OPTIONS and the like in workers.env, and so run any code in its workers.
  allowJvmOptions: false

rbac:
  # Makes a viewer and an editor role. When all namespaces are watched, they join Kubernetes' view, edit and admin roles.
  userRoles: true

metrics:
  serviceMonitor:
    # Needs the Prometheus operator's CRDs.
    enabled: false
    interval: 15s
    labels: {}
  dashboard:
    # A ConfigMap for Grafana's dashboard sidecar.
    enabled: false
    labels: {grafana_dashboard: "1"}
