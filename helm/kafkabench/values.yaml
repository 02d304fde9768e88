# The namespaces whose benchmarks the operator runs. Leave it empty for all. With a list, no ClusterRole is created.
watchNamespaces: []

# The CPU architectures that the images were built for, such as [arm64]. Pods then run only on such nodes.
architectures: []

crd:
  # Installs and upgrades the CRD. Turn it off in a cluster's second installation, or if you apply the CRD yourself.
  enabled: true

operator:
  image:
    # A released chart names its release's images. With the chart of a checkout, build them first. See docs/installation.md.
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
  # Secrets of these names must exist in each benchmark's namespace.
  imagePullSecrets: []
  # Allows JAVA_TOOL_OPTIONS and similar variables in workers.env, which lets a benchmark run any code in its workers.
  allowJvmOptions: false

demoKafka:
  # Adds three brokers to try kafkabench on. They are not for production.
  enabled: false
  image:
    repository: localhost/kafkabench-demo
    tag: ""
    pullPolicy: IfNotPresent
  imagePullSecrets: []
  resources:
    requests: {cpu: 100m, memory: 1Gi}
    limits: {memory: 1Gi}
  # Each broker keeps its data in an emptyDir volume of at most this size.
  storageLimit: 20Gi
  clusterDomain: cluster.local

rbac:
  # Creates viewer and editor roles. If all namespaces are watched, they aggregate to the view, edit and admin roles.
  userRoles: true
  # Requires the right to create pods of anyone whose benchmark has a pod's powers, such as naming a Secret. See docs/security.md.
  admissionPolicy: true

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
  alerts:
    # Creates a PrometheusRule. Its alerts need the ServiceMonitor, or a scrape that sets the label namespace.
    enabled: false
    labels: {}
