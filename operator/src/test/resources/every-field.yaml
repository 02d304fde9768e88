# Valid specs that between them give every field a value other than its default.
- kafka:
    bootstrapServers: kafka:9093
    namePrefix: team-
    config: {client.id: mine}
    tls:
      trustedCertificates: [{name: ca, key: ca.crt}]
      clientCertificate: {name: user, certificateKey: user.crt, privateKeyKey: user.key}
    sasl: {mechanism: OAUTHBEARER, username: bench, passwordSecret: {name: login, key: secret}, tokenUrl: "https://login.example", scope: kafka}
    brokerPods: {namespace: kafka, selector: {app: kafka}}
    settleTimeout: 20m
  topic: {count: 2, partitions: 5, replicationFactor: 2, config: {segment.ms: 60000}, keep: true}
  records: {size: 300, randomPercent: 40, seed: 7, keys: {distribution: Zipf, count: 9, size: 12}, headers: [{name: a, value: b}, {name: c, size: 4}]}
  producers:
    count: 3
    rate: 500
    partitioning: Kafka
    config: {linger.ms: 9}
    transaction: {duration: 200ms}
  consumers: {groups: 2, perGroup: 3, processingTime: 1ms, config: {fetch.min.bytes: 2}}
  warmup: 3s
  duration: 5m
  drainTimeout: 9s
  disruptions: [{at: 20s, action: Kill, broker: 1, duration: 7s}]
  thresholds: [ackLatency.p99Ms < 900]
  sweep: [{field: topic.config.retention.ms, values: [600000, 700000]}]
  repeat: 2
  cost: {perHour: 2, currency: EUR}
  limits: {maxBytes: 9GiB}
  concurrencyKey: shared
  schedule: "@daily"
  timeZone: Asia/Tokyo
  monitoring:
    brokerPort: 9404
    nodeExporterPort: 9100
    endpoints: [{broker: 0, url: "http://kafka-0:9404/metrics"}]
    prometheus: {url: "https://prometheus.example", selector: job="kafka", username: bench, passwordSecret: {name: p, key: p}, tls: {}, headers: {X-Scope-OrgID: team}}
  workers:
    count: 2
    antiAffinity: None
    startTimeout: 1m
    resources: {requests: {cpu: 2}}
    nodeSelector: {pool: bench}
    tolerations: [{key: bench, operator: Exists}]
    affinity: {podAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: zone}]}}
    topologySpreadConstraints: [{topologyKey: rack, maxSkew: 1, whenUnsatisfiable: DoNotSchedule}]
    labels: {team: a}
    annotations: {note: b}
    env: [{name: AWS_REGION, value: eu-west-1}]
    serviceAccountName: bench
    imagePullSecrets: [{name: pull}]
    priorityClassName: low
- kafka:
    bootstrapServers: kafka:9092
    sasl: {mechanism: GSSAPI, username: bench, serviceName: broker, keytabSecret: {name: k, key: keytab}, krb5ConfSecret: {name: k, key: conf}}
  engine: Batch
  monitoring: {prometheus: {url: "https://prometheus.example", bearerTokenSecret: {name: p, key: token}}}
  search: {minRate: 200, maxRate: 900, precisionPercent: 9, workload: searched}
  workloads:
    - name: searched
      records: {size: 50}
    - {name: steady, producers: {rate: 9}}
- kafka: {configSecret: {name: client, key: other.properties}}
  workloads:
    - {name: first, topic: {partitions: 2}, consumers: {groups: 2}, startAfter: 2s, duration: 9s}
    - {name: second, backlog: {records: 50}}
    - {name: third, phases: [{name: p, duration: 5s}]}
    - {name: replay, topic: {of: first}}
- kafka: {bootstrapServers: "kafka:9092"}
  records: {payload: Json, sizes: [{size: 200, weight: 3}, {size: 900}]}
  producers: {backpressure: {maxLag: 900, resumeLag: 7}}
  phases: [{name: up, duration: 9s, rate: 10, rampTo: 90, processingTime: 1ms}]
- kafka: {bootstrapServers: "kafka:9092"}
  records: {file: {configMap: lines, key: lines.txt, delimiter: ";"}}
  producers: {records: 90, burst: {rate: 5000, duration: 1s, period: 5s}}
  consumers: {type: Share, releasePercent: 5}
- kafka: {bootstrapServers: "kafka:9092"}
  topic: {existing: [in]}
  records: {sample: {topic: live, records: 50, maxBytes: 2MiB, kafka: {bootstrapServers: "live:9092"}}}
  consumers: {source: {topics: [out], kafka: {bootstrapServers: "mirror:9092"}}}
- kafka: {bootstrapServers: "kafka:9092"}
  topic: {existing: [in]}
  producers: {count: 0}
  consumers: {startFrom: Latest}
- kafka: {bootstrapServers: "kafka:9092"}
  topic: {existing: [in]}
  producers: {count: 0}
  consumers: {records: 50}
- kafka: {bootstrapServers: "kafka:9092"}
  records: {avro: {schema: '"string"', maxDepth: 2, registry: {url: "https://registry.example", username: bench, passwordSecret: {name: r, key: p}, tls: {}}}}
  backlog: {size: 1MB, produceWhileDraining: true}
- kafka: {bootstrapServers: "kafka:9092"}
  records: {avro: {configMap: schemas, key: order.avsc}}
  backlog: {records: 50}
- kafka: {bootstrapServers: "kafka:9092"}
  records: {avro: {subject: orders-value, registry: {url: "https://registry.example", bearerTokenSecret: {name: r, key: token}}}}
- kafka: {bootstrapServers: "kafka:9092"}
  maxRepeat: 7
  choose: {lowest: ackLatency.p99Ms}
  variants:
    - {name: current}
    - {name: next, kafka: {bootstrapServers: "next:9092"}, monitoring: {brokerPort: 9404}, cost: {perHour: 1}, set: {engine: Batch}}
- kafka: {bootstrapServers: "kafka:9092"}
  sweep: [{field: engine, values: [Client, Batch]}]
  choose: {highest: produce.recordsPerSecond}
- kafka: {bootstrapServers: "kafka:9092"}
  topic: {placement: {brokers: 3, without: Zone}}
  search: {maxRate: 9000, soak: 5m}
  cost: {perBrokerHour: 1, perGiBMonth: 0.1, retention: 3d, crossZonePerGiB: 0.02, rate: 5MB/s}
- kafka: {bootstrapServers: "kafka:9092"}
  workloads: [{name: a}, {name: b}]
  disruptions: [{at: 5s, action: Restart, consumers: 1, workload: b}]
  connections: {open: 5, perSecond: 7}
  search: {field: workloads.a.topic.partitions, min: 3, max: 9}
