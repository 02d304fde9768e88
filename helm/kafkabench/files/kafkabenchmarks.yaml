# Generated from the api module and the metric catalog. To update: ./regenerate
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: kafkabenchmarks.kafkabench.io
spec:
  group: kafkabench.io
  names:
    kind: KafkaBenchmark
    categories:
    - kafkabench
    plural: kafkabenchmarks
    shortNames:
    - kbench
    singular: kafkabenchmark
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.phase
      name: Phase
      type: string
    - jsonPath: .status.summary.progress
      name: Progress
      type: string
    - jsonPath: .status.summary.produce
      name: Produce
      type: string
    - jsonPath: .status.summary.consume
      name: Consume
      type: string
    - jsonPath: .status.summary.ackP99
      name: Ack-P99
      type: string
    - jsonPath: .status.summary.endToEndP99
      name: E2E-P99
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.bottleneck.kind
      name: Bottleneck
      priority: 1
      type: string
    - jsonPath: .status.choice.name
      name: Choice
      priority: 1
      type: string
    - jsonPath: .status.message
      name: Message
      priority: 1
      type: string
    name: v1alpha1
    schema:
      openAPIV3Schema:
        properties:
          spec:
            description: The benchmark to run. Only the connection is required.
            properties:
              backlog:
                description: The records to write before the consumers start. The
                  run measures how long it takes to read them.
                properties:
                  produceWhileDraining:
                    description: "If true, the producers keep writing at producers.rate\
                      \ until the consumers have caught up. Default false."
                    type: boolean
                  records:
                    description: The size of the backlog in records.
                    maximum: 1000000000000000
                    minimum: 1
                    type: integer
                  size:
                    anyOf:
                    - type: integer
                    - type: string
                    description: "The size of the backlog in bytes, such as 10GiB."
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: "must be a number of bytes such as 512, 1KiB, 10MB\
                        \ or 100GiB"
                      rule: "type(self) == string ? self.matches('^[0-9.,_]+ ?([kKMGTP]i?)?B?$')\
                        \ : self > 0"
                type: object
                x-kubernetes-validations:
                - message: "set size or records, not both"
                  rule: has(self.size) != has(self.records)
              baseline:
                description: "What \"baseline\" in a threshold refers to. Default:\
                  \ this benchmark's first five passed runs of the same workload."
                properties:
                  benchmark:
                    description: The name of a benchmark in the same namespace. Its
                      latest passed run is the baseline.
                    maxLength: 253
                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                    type: string
                  reset:
                    description: "Any value. When it changes, the next run that passes\
                      \ becomes the new baseline."
                    x-kubernetes-preserve-unknown-fields: true
                type: object
              choose:
                description: Names the best of the variants or combinations that pass.
                  The run then passes if any of them does.
                properties:
                  highest:
                    description: "The metric that should be highest, such as capacity.recordsPerSecond."
                    maxLength: 200
                    minLength: 1
                    type: string
                  lowest:
                    description: "The metric that should be lowest, such as endToEndLatency.p99Ms."
                    maxLength: 200
                    minLength: 1
                    type: string
                type: object
              concurrency:
                description: "Queue waits until no other run uses the same Kafka cluster,\
                  \ and waiting runs start in order of arrival. Allow starts at once.\
                  \ Default Queue."
                enum:
                - Allow
                - Queue
                type: string
              concurrencyKey:
                description: "Runs with the same key are treated as using the same\
                  \ Kafka cluster. Default: the bootstrap servers, or else the configSecret."
                maxLength: 253
                minLength: 1
                type: string
              connections:
                description: "Connections to hold open, or to make and close, beside\
                  \ the load."
                properties:
                  open:
                    description: "How many connections are logged in and held open,\
                      \ over all workers and brokers."
                    maximum: 10000000
                    minimum: 1
                    type: integer
                  perSecond:
                    description: "How many more are made, logged in and closed each\
                      \ second."
                    maximum: 1000000
                    minimum: 1
                    type: integer
                type: object
              consumers:
                description: The consumers and their groups.
                properties:
                  config:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    description: "Consumer settings, under their Kafka names. They\
                      \ override kafka.config."
                    maxProperties: 100
                    type: object
                  groups:
                    description: The number of consumer groups. Each group reads every
                      record. Use 0 for a write-only test. Default 1.
                    maximum: 1000
                    minimum: 0
                    type: integer
                  perGroup:
                    description: "The number of consumers in each group, over all\
                      \ workers. Default: one per worker."
                    maximum: 10000
                    minimum: 1
                    type: integer
                  processingTime:
                    description: "The time that a consumer spends on each record,\
                      \ such as 4ms or 250us, up to 10s. Default none."
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                        \ 2h or 7d"
                      rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                        \ ?)+)$')"
                  records:
                    description: "In a read-only test, each group stops after this\
                      \ many records."
                    maximum: 1000000000000000
                    minimum: 1
                    type: integer
                  releasePercent:
                    description: "With type Share, the percentage of records that\
                      \ are released on their first delivery, so that they come again.\
                      \ Default 0."
                    maximum: 100
                    minimum: 0
                    type: integer
                  source:
                    description: "Reads other topics than those that the producers\
                      \ write, to measure an application, a connector or a mirror\
                      \ between them."
                    properties:
                      kafka:
                        description: "The cluster that holds them. It takes bootstrapServers,\
                          \ configSecret, tls, sasl and config, and inherits nothing.\
                          \ Default: the cluster in spec.kafka."
                        properties:
                          bootstrapServers:
                            description: "The brokers to connect to first, as host:port,host:port.\
                              \ They may come from configSecret instead."
                            maxLength: 2048
                            minLength: 1
                            type: string
                          brokerPods:
                            description: "The pods of the brokers. A run waits while\
                              \ they are being changed, and they are the only pods\
                              \ that a disruption may touch. With strimzi it is not\
                              \ needed."
                            properties:
                              namespace:
                                description: "The pods' namespace. Default: the benchmark's."
                                maxLength: 63
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                              selector:
                                additionalProperties:
                                  type: string
                                description: The labels that every broker's pod has.
                                maxProperties: 16
                                minProperties: 1
                                type: object
                            required:
                            - selector
                            type: object
                          config:
                            additionalProperties:
                              x-kubernetes-preserve-unknown-fields: true
                            description: "Settings for every client, under their Kafka\
                              \ names. In a value, {zone} stands for the worker's\
                              \ zone. Credentials are refused here, so put them in\
                              \ Secrets and use sasl, tls or configSecret."
                            maxProperties: 100
                            type: object
                          configSecret:
                            description: A Secret that holds a whole client properties
                              file. Every other field overrides it.
                            properties:
                              key:
                                description: The key that holds the file. Default
                                  client.properties.
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                              name:
                                description: "The name of a Secret in the benchmark's\
                                  \ namespace. If the file refers to key stores or\
                                  \ trust stores, they are read from the Secret's\
                                  \ other keys."
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - name
                            type: object
                          namePrefix:
                            description: "The prefix of every topic, group and transactional\
                              \ ID that a run creates. Default kafkabench-."
                            maxLength: 64
                            minLength: 1
                            pattern: "^[a-zA-Z0-9._-]+$"
                            type: string
                          sasl:
                            description: Turns SASL authentication on.
                            properties:
                              keytabSecret:
                                description: The principal's keytab. It is only for
                                  GSSAPI.
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              krb5ConfSecret:
                                description: "The krb5.conf file, which names the\
                                  \ realm and its KDC. It is only for GSSAPI."
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              mechanism:
                                description: The SASL mechanism. GSSAPI is Kerberos.
                                  AWS_MSK_IAM takes its role from workers.serviceAccountName
                                  and turns TLS on.
                                enum:
                                - AWS_MSK_IAM
                                - GSSAPI
                                - OAUTHBEARER
                                - PLAIN
                                - SCRAM-SHA-256
                                - SCRAM-SHA-512
                                type: string
                              passwordSecret:
                                description: "The password or, with OAUTHBEARER, the\
                                  \ client secret. A line break at its end is ignored."
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              scope:
                                description: The scope to request. It is only for
                                  OAUTHBEARER. Default none.
                                maxLength: 512
                                minLength: 1
                                type: string
                              serviceName:
                                description: The first part of the brokers' Kerberos
                                  principal. It is only for GSSAPI. Default kafka.
                                maxLength: 256
                                minLength: 1
                                type: string
                              tokenUrl:
                                description: The token endpoint for the client credentials
                                  grant. It is only for OAUTHBEARER.
                                maxLength: 2048
                                pattern: "^https?://[^ ,]+$"
                                type: string
                              username:
                                description: "The user name. With OAUTHBEARER it is\
                                  \ the client ID, and with GSSAPI the Kerberos principal."
                                maxLength: 512
                                minLength: 1
                                type: string
                            required:
                            - mechanism
                            type: object
                            x-kubernetes-validations:
                            - message: "set username and passwordSecret, except that\
                                \ GSSAPI takes no password, and AWS_MSK_IAM takes\
                                \ neither"
                              rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                                \ && !has(self.passwordSecret) : has(self.username)\
                                \ && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)"
                            - message: "tokenUrl goes with OAUTHBEARER, and only with\
                                \ it"
                              rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                          settleTimeout:
                            description: "With strimzi or brokerPods, how long a run\
                              \ waits for a change to the cluster to finish, from\
                              \ 5s to 24h. Default 1h."
                            maxLength: 32
                            type: string
                            x-kubernetes-validations:
                            - message: "must be a duration such as 250us, 500ms, 30s,\
                                \ 1m30s, 2h or 7d"
                              rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                \ ?)+)$')"
                          strimzi:
                            description: "A Strimzi cluster in the benchmark's namespace.\
                              \ Its address, certificate authority and credentials\
                              \ are found, so it replaces bootstrapServers, configSecret,\
                              \ tls and sasl."
                            properties:
                              cluster:
                                description: The name of the Kafka resource.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                              listener:
                                description: "The name of one of its listeners. Default:\
                                  \ the first that suits the user, preferring an internal\
                                  \ one."
                                maxLength: 63
                                minLength: 1
                                type: string
                              user:
                                description: The name of a KafkaUser. A listener with
                                  authentication needs one.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - cluster
                            type: object
                          tls:
                            description: "Turns TLS on. An empty value ({}) trusts\
                              \ the public certificate authorities."
                            properties:
                              clientCertificate:
                                description: "The client's certificate and private\
                                  \ key, for mutual TLS."
                                properties:
                                  certificateKey:
                                    description: The key that holds the PEM certificate
                                      chain. Default tls.crt.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                  privateKeyKey:
                                    description: "The key that holds the unencrypted\
                                      \ PEM private key (PKCS#8, PKCS#1 or SEC 1).\
                                      \ Default tls.key."
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                required:
                                - name
                                type: object
                              trustedCertificates:
                                description: "The PEM certificates of the authorities\
                                  \ that signed the brokers' certificates. Default:\
                                  \ the public authorities."
                                items:
                                  properties:
                                    key:
                                      description: The key in that Secret.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                maxItems: 10
                                minItems: 1
                                type: array
                            type: object
                        type: object
                        x-kubernetes-validations:
                        - message: "set bootstrapServers, strimzi, or a configSecret\
                            \ whose file has bootstrap.servers"
                          rule: has(self.bootstrapServers) || has(self.configSecret)
                            || has(self.strimzi)
                      topics:
                        description: "The topics to read. They must exist, and are\
                          \ never changed or deleted."
                        items:
                          type: string
                        maxItems: 100
                        minItems: 1
                        type: array
                    required:
                    - topics
                    type: object
                  startFrom:
                    description: "In a read-only test, Earliest reads the records\
                      \ that the topics already hold, and Latest reads those that\
                      \ arrive during the window. Default Earliest."
                    enum:
                    - Earliest
                    - Latest
                    type: string
                  type:
                    description: "Consumer gives each partition to one member of a\
                      \ group. Share uses KafkaShareConsumer, whose members share\
                      \ the partitions as a queue. Default Consumer."
                    enum:
                    - Consumer
                    - Share
                    type: string
                type: object
              cost:
                description: "The cluster's price, from which the cost metrics are\
                  \ calculated."
                properties:
                  crossZonePerGiB:
                    description: "What one GiB costs that goes from one zone to another,\
                      \ with the charges of both sides."
                    x-kubernetes-preserve-unknown-fields: true
                  currency:
                    description: "A label for the cost, such as USD."
                    maxLength: 16
                    minLength: 1
                    type: string
                  perBrokerHour:
                    description: "What each broker costs per hour. It is added to\
                      \ perHour, for the brokers in topic.placement or else for all."
                    x-kubernetes-preserve-unknown-fields: true
                  perGiBMonth:
                    description: What one GiB of storage costs per month. It needs
                      retention.
                    x-kubernetes-preserve-unknown-fields: true
                  perHour:
                    description: "What the cluster costs per hour, as a number above\
                      \ 0."
                    x-kubernetes-preserve-unknown-fields: true
                  rate:
                    description: "The mean rate at which storage and traffic are priced,\
                      \ in the same format as producers.rate. Default: the measured\
                      \ rate."
                    x-kubernetes-preserve-unknown-fields: true
                  retention:
                    description: "For how long the records would be stored, such as\
                      \ 3d. It only prices storage."
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                        \ 2h or 7d"
                      rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                        \ ?)+)$')"
                type: object
              disruptions:
                description: "The brokers or consumers to restart, kill or freeze\
                  \ during the window of every step, in order. For brokers in a cluster\
                  \ this deletes their pods, and needs kafka.brokerPods and workers.serviceAccountName."
                items:
                  properties:
                    action:
                      description: "Restart evicts the broker's pod, and Kill deletes\
                        \ it with no grace period. RollingRestart restarts each broker\
                        \ in turn. Freeze suspends the broker's process, and works\
                        \ only with --embedded. For consumers, Restart closes them\
                        \ cleanly, Kill drops them without a commit, Freeze stops\
                        \ their polling, and Add starts more."
                      enum:
                      - Add
                      - Freeze
                      - Kill
                      - Restart
                      - RollingRestart
                      type: string
                    at:
                      description: "How long after the window opens it happens, at\
                        \ least 1s. That of a broker waits for the cluster to be in\
                        \ sync."
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    broker:
                      description: "A broker's ID, or Busiest for the broker that\
                        \ leads most of the run's partitions. Default Busiest."
                      x-kubernetes-preserve-unknown-fields: true
                    consumers:
                      description: "How many consumers of each group are disrupted,\
                        \ in place of a broker. RollingRestart restarts them all,\
                        \ this many at a time."
                      maximum: 1000
                      minimum: 1
                      type: integer
                    duration:
                      description: "How long the broker or the consumers stay down\
                        \ or frozen. For a broker it works only with --embedded. Default\
                        \ 10s for Freeze, and otherwise 0s."
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    workload:
                      description: "The workload whose consumers are disrupted. Default:\
                        \ every workload whose consumers join a group."
                      maxLength: 32
                      minLength: 1
                      type: string
                  required:
                  - action
                  - at
                  type: object
                maxItems: 10
                minItems: 1
                type: array
              drainTimeout:
                description: "How long to wait after the window for acknowledgements\
                  \ and for the consumers to catch up, from 1s to 24h. Default 30s."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration such as 250us, 500ms, 30s, 1m30s, 2h\
                    \ or 7d"
                  rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d) ?)+)$')"
              duration:
                description: "The length of the measurement window, from 1s to 30d.\
                  \ Default 30s, or with disruptions enough to recover from each.\
                  \ With a record count, a backlog or a read from Earliest, it is\
                  \ a deadline, and the default is 1h."
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration such as 250us, 500ms, 30s, 1m30s, 2h\
                    \ or 7d"
                  rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d) ?)+)$')"
              engine:
                description: "Client uses KafkaProducer and KafkaConsumer, and measures\
                  \ what applications will see. Batch writes and reads whole batches,\
                  \ and finds the cluster's maximum throughput with far fewer workers.\
                  \ Default Client."
                enum:
                - Batch
                - Client
                type: string
              historyLimit:
                description: How many runs are kept in the history with their full
                  results. The baseline is kept in addition. Default 10.
                maximum: 30
                minimum: 1
                type: integer
              kafka:
                description: "The Kafka cluster to measure, and how to connect to\
                  \ it."
                properties:
                  bootstrapServers:
                    description: "The brokers to connect to first, as host:port,host:port.\
                      \ They may come from configSecret instead."
                    maxLength: 2048
                    minLength: 1
                    type: string
                  brokerPods:
                    description: "The pods of the brokers. A run waits while they\
                      \ are being changed, and they are the only pods that a disruption\
                      \ may touch. With strimzi it is not needed."
                    properties:
                      namespace:
                        description: "The pods' namespace. Default: the benchmark's."
                        maxLength: 63
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                      selector:
                        additionalProperties:
                          type: string
                        description: The labels that every broker's pod has.
                        maxProperties: 16
                        minProperties: 1
                        type: object
                    required:
                    - selector
                    type: object
                  config:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    description: "Settings for every client, under their Kafka names.\
                      \ In a value, {zone} stands for the worker's zone. Credentials\
                      \ are refused here, so put them in Secrets and use sasl, tls\
                      \ or configSecret."
                    maxProperties: 100
                    type: object
                  configSecret:
                    description: A Secret that holds a whole client properties file.
                      Every other field overrides it.
                    properties:
                      key:
                        description: The key that holds the file. Default client.properties.
                        maxLength: 253
                        pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                        type: string
                      name:
                        description: "The name of a Secret in the benchmark's namespace.\
                          \ If the file refers to key stores or trust stores, they\
                          \ are read from the Secret's other keys."
                        maxLength: 253
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                    required:
                    - name
                    type: object
                  namePrefix:
                    description: "The prefix of every topic, group and transactional\
                      \ ID that a run creates. Default kafkabench-."
                    maxLength: 64
                    minLength: 1
                    pattern: "^[a-zA-Z0-9._-]+$"
                    type: string
                  sasl:
                    description: Turns SASL authentication on.
                    properties:
                      keytabSecret:
                        description: The principal's keytab. It is only for GSSAPI.
                        properties:
                          key:
                            description: The key in that Secret.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      krb5ConfSecret:
                        description: "The krb5.conf file, which names the realm and\
                          \ its KDC. It is only for GSSAPI."
                        properties:
                          key:
                            description: The key in that Secret.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      mechanism:
                        description: The SASL mechanism. GSSAPI is Kerberos. AWS_MSK_IAM
                          takes its role from workers.serviceAccountName and turns
                          TLS on.
                        enum:
                        - AWS_MSK_IAM
                        - GSSAPI
                        - OAUTHBEARER
                        - PLAIN
                        - SCRAM-SHA-256
                        - SCRAM-SHA-512
                        type: string
                      passwordSecret:
                        description: "The password or, with OAUTHBEARER, the client\
                          \ secret. A line break at its end is ignored."
                        properties:
                          key:
                            description: The key in that Secret.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      scope:
                        description: The scope to request. It is only for OAUTHBEARER.
                          Default none.
                        maxLength: 512
                        minLength: 1
                        type: string
                      serviceName:
                        description: The first part of the brokers' Kerberos principal.
                          It is only for GSSAPI. Default kafka.
                        maxLength: 256
                        minLength: 1
                        type: string
                      tokenUrl:
                        description: The token endpoint for the client credentials
                          grant. It is only for OAUTHBEARER.
                        maxLength: 2048
                        pattern: "^https?://[^ ,]+$"
                        type: string
                      username:
                        description: "The user name. With OAUTHBEARER it is the client\
                          \ ID, and with GSSAPI the Kerberos principal."
                        maxLength: 512
                        minLength: 1
                        type: string
                    required:
                    - mechanism
                    type: object
                    x-kubernetes-validations:
                    - message: "set username and passwordSecret, except that GSSAPI\
                        \ takes no password, and AWS_MSK_IAM takes neither"
                      rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                        \ && !has(self.passwordSecret) : has(self.username) && (self.mechanism\
                        \ == 'GSSAPI') != has(self.passwordSecret)"
                    - message: "tokenUrl goes with OAUTHBEARER, and only with it"
                      rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                  settleTimeout:
                    description: "With strimzi or brokerPods, how long a run waits\
                      \ for a change to the cluster to finish, from 5s to 24h. Default\
                      \ 1h."
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                        \ 2h or 7d"
                      rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                        \ ?)+)$')"
                  strimzi:
                    description: "A Strimzi cluster in the benchmark's namespace.\
                      \ Its address, certificate authority and credentials are found,\
                      \ so it replaces bootstrapServers, configSecret, tls and sasl."
                    properties:
                      cluster:
                        description: The name of the Kafka resource.
                        maxLength: 253
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                      listener:
                        description: "The name of one of its listeners. Default: the\
                          \ first that suits the user, preferring an internal one."
                        maxLength: 63
                        minLength: 1
                        type: string
                      user:
                        description: The name of a KafkaUser. A listener with authentication
                          needs one.
                        maxLength: 253
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                    required:
                    - cluster
                    type: object
                  tls:
                    description: "Turns TLS on. An empty value ({}) trusts the public\
                      \ certificate authorities."
                    properties:
                      clientCertificate:
                        description: "The client's certificate and private key, for\
                          \ mutual TLS."
                        properties:
                          certificateKey:
                            description: The key that holds the PEM certificate chain.
                              Default tls.crt.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                          privateKeyKey:
                            description: "The key that holds the unencrypted PEM private\
                              \ key (PKCS#8, PKCS#1 or SEC 1). Default tls.key."
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                        required:
                        - name
                        type: object
                      trustedCertificates:
                        description: "The PEM certificates of the authorities that\
                          \ signed the brokers' certificates. Default: the public\
                          \ authorities."
                        items:
                          properties:
                            key:
                              description: The key in that Secret.
                              maxLength: 253
                              pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                              type: string
                            name:
                              description: The name of a Secret in the benchmark's
                                namespace.
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                          required:
                          - key
                          - name
                          type: object
                        maxItems: 10
                        minItems: 1
                        type: array
                    type: object
                type: object
                x-kubernetes-validations:
                - message: "set bootstrapServers, strimzi, or a configSecret whose\
                    \ file has bootstrap.servers"
                  rule: has(self.bootstrapServers) || has(self.configSecret) || has(self.strimzi)
              limits:
                description: The limits that keep a run from filling the Kafka cluster.
                properties:
                  maxBytes:
                    anyOf:
                    - type: integer
                    - type: string
                    description: "The most bytes that one step may write, including\
                      \ its warm-up and backlog. A plan that needs more is refused,\
                      \ and a run at an Unlimited rate stops at the limit. In a soak\
                      \ it counts the bytes that are retained. Default 100GiB."
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: "must be a number of bytes such as 512, 1KiB, 10MB\
                        \ or 100GiB"
                      rule: "type(self) == string ? self.matches('^[0-9.,_]+ ?([kKMGTP]i?)?B?$')\
                        \ : self > 0"
                type: object
              maxRepeat:
                description: "Rounds are added, up to this many, while a comparison\
                  \ is undecided. Default 12, or repeat plus 2 if that is higher."
                maximum: 100
                minimum: 1
                type: integer
              monitoring:
                description: "Where to read the brokers' own metrics. Strimzi with\
                  \ metrics on, the demo Kafka and --embedded need no setting."
                properties:
                  brokerPort:
                    description: The port on which each broker's advertised host serves
                      /metrics.
                    maximum: 65535
                    minimum: 1
                    type: integer
                  endpoints:
                    description: "Further pages to scrape. A broker may have several,\
                      \ such as its own and its node exporter's."
                    items:
                      properties:
                        broker:
                          description: The ID of the broker that the page describes.
                          maximum: 2147483647
                          minimum: 0
                          type: integer
                        url:
                          description: The page's URL.
                          maxLength: 2048
                          pattern: "^https?://[^ ,]+$"
                          type: string
                      required:
                      - broker
                      - url
                      type: object
                    maxItems: 200
                    minItems: 1
                    type: array
                  nodeExporterPort:
                    description: The port of the node exporter on each broker's advertised
                      host.
                    maximum: 65535
                    minimum: 1
                    type: integer
                  prometheus:
                    description: A Prometheus that scrapes the brokers. A window must
                      be at least four of its scrape intervals long.
                    properties:
                      bearerTokenSecret:
                        description: A token to send as a bearer token.
                        properties:
                          key:
                            description: The key in that Secret.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      headers:
                        additionalProperties:
                          type: string
                        description: "Further HTTP headers, such as X-Scope-OrgID.\
                          \ Credentials are refused here."
                        maxProperties: 10
                        type: object
                      passwordSecret:
                        description: The password for basic authentication.
                        properties:
                          key:
                            description: The key in that Secret.
                            maxLength: 253
                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                            type: string
                          name:
                            description: The name of a Secret in the benchmark's namespace.
                            maxLength: 253
                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                            type: string
                        required:
                        - key
                        - name
                        type: object
                      selector:
                        description: "The label matchers that select this cluster's\
                          \ series, such as namespace=\"kafka\"."
                        maxLength: 1024
                        type: string
                      tls:
                        description: "The certificates to trust, and a client certificate,\
                          \ for an https URL."
                        properties:
                          clientCertificate:
                            description: "The client's certificate and private key,\
                              \ for mutual TLS."
                            properties:
                              certificateKey:
                                description: The key that holds the PEM certificate
                                  chain. Default tls.crt.
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                              name:
                                description: The name of a Secret in the benchmark's
                                  namespace.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                              privateKeyKey:
                                description: "The key that holds the unencrypted PEM\
                                  \ private key (PKCS#8, PKCS#1 or SEC 1). Default\
                                  \ tls.key."
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                            required:
                            - name
                            type: object
                          trustedCertificates:
                            description: "The PEM certificates of the authorities\
                              \ that signed the brokers' certificates. Default: the\
                              \ public authorities."
                            items:
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            maxItems: 10
                            minItems: 1
                            type: array
                        type: object
                      url:
                        description: "Its URL, with any path that comes before /api/v1."
                        maxLength: 2048
                        pattern: "^https?://[^ ,]+$"
                        type: string
                      username:
                        description: The user name for basic authentication.
                        maxLength: 512
                        minLength: 1
                        type: string
                    required:
                    - url
                    type: object
                type: object
              phases:
                description: "Divides the window into parts, each with its own rate\
                  \ or processing time. Use it instead of duration."
                items:
                  properties:
                    duration:
                      description: "The length of the phase, at least 1s."
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    name:
                      description: The name under which the phase's results appear.
                      maxLength: 63
                      minLength: 1
                      pattern: "^[a-zA-Z0-9._-]+$"
                      type: string
                    processingTime:
                      description: Overrides consumers.processingTime during the phase.
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    rampTo:
                      description: "Changes the rate in a straight line during the\
                        \ phase, from its rate to this one."
                      x-kubernetes-preserve-unknown-fields: true
                    rate:
                      description: Overrides producers.rate during the phase.
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - duration
                  - name
                  type: object
                maxItems: 16
                minItems: 1
                type: array
              producers:
                description: The producers and the rate at which they write.
                properties:
                  backpressure:
                    description: Pauses the producers while the slowest group is too
                      far behind.
                    properties:
                      maxLag:
                        description: The producers pause when this many records have
                          been sent and not yet processed.
                        maximum: 1000000000000000
                        minimum: 1
                        type: integer
                      resumeLag:
                        description: "The producers resume when lag has fallen to\
                          \ this many records. Default: half of maxLag."
                        maximum: 1000000000000000
                        minimum: 0
                        type: integer
                    required:
                    - maxLag
                    type: object
                    x-kubernetes-validations:
                    - message: resumeLag must be less than maxLag
                      rule: '!has(self.resumeLag) || self.resumeLag < self.maxLag'
                  burst:
                    description: Raises the rate for part of every period.
                    properties:
                      duration:
                        description: The length of a burst. Each period starts with
                          a burst.
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration such as 250us, 500ms, 30s,\
                            \ 1m30s, 2h or 7d"
                          rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                            \ ?)+)$')"
                      period:
                        description: The time from the start of one burst to the start
                          of the next.
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration such as 250us, 500ms, 30s,\
                            \ 1m30s, 2h or 7d"
                          rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                            \ ?)+)$')"
                      rate:
                        description: "The rate during a burst, in the same format\
                          \ as producers.rate. It cannot be Unlimited."
                        x-kubernetes-preserve-unknown-fields: true
                    required:
                    - duration
                    - period
                    - rate
                    type: object
                  config:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    description: "Producer settings, under their Kafka names. They\
                      \ override kafka.config."
                    maxProperties: 100
                    type: object
                  count:
                    description: "The number of producers over all workers. Use 0\
                      \ for a read-only test of existing topics. Default: one per\
                      \ worker."
                    maximum: 10000
                    minimum: 0
                    type: integer
                  partitioning:
                    description: "Who chooses each record's partition. With Even,\
                      \ kafkabench hashes keys as Kafka does, and gives records without\
                      \ a key to the partitions in turn. With Kafka, KafkaProducer\
                      \ chooses, and partitioner.* settings apply. Default Even."
                    enum:
                    - Even
                    - Kafka
                    type: string
                  rate:
                    description: "The total rate of all producers: records per second\
                      \ (60000, 0.5), bytes per second (120MB/s, 100MiB/s), or Unlimited.\
                      \ Default 1000."
                    x-kubernetes-preserve-unknown-fields: true
                  records:
                    description: Ends the window once the producers have sent this
                      many records in total.
                    maximum: 1000000000000000
                    minimum: 1
                    type: integer
                  transaction:
                    description: "Writes in transactions. Only committed records count,\
                      \ and consumers read with read_committed."
                    properties:
                      duration:
                        description: "How long each producer keeps a transaction open\
                          \ before it commits, from 1ms to 10m. Default 100ms."
                        maxLength: 32
                        type: string
                        x-kubernetes-validations:
                        - message: "must be a duration such as 250us, 500ms, 30s,\
                            \ 1m30s, 2h or 7d"
                          rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                            \ ?)+)$')"
                    type: object
                type: object
              records:
                description: The size and content of the records.
                properties:
                  avro:
                    description: "In place of size and payload: valid values that\
                      \ are generated from an Avro schema."
                    properties:
                      configMap:
                        description: "In place of schema: a ConfigMap in the benchmark's\
                          \ namespace that holds it."
                        maxLength: 253
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                      key:
                        description: The key in that ConfigMap.
                        maxLength: 253
                        pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                        type: string
                      maxDepth:
                        description: How many levels deep a record may contain records
                          of its own type. Default 3.
                        maximum: 20
                        minimum: 1
                        type: integer
                      path:
                        description: "In place of schema: a local file, relative to\
                          \ the benchmark's own file. It works only with `kafkabench\
                          \ run`."
                        maxLength: 1024
                        minLength: 1
                        type: string
                      registry:
                        description: "The schema registry. With one, values are in\
                          \ Confluent's wire format. Default: schema.registry.url\
                          \ in the client file, if it has one."
                        properties:
                          bearerTokenSecret:
                            description: A token to send as a bearer token.
                            properties:
                              key:
                                description: The key in that Secret.
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                              name:
                                description: The name of a Secret in the benchmark's
                                  namespace.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - key
                            - name
                            type: object
                          passwordSecret:
                            description: The password for basic authentication.
                            properties:
                              key:
                                description: The key in that Secret.
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                              name:
                                description: The name of a Secret in the benchmark's
                                  namespace.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - key
                            - name
                            type: object
                          tls:
                            description: "The certificates to trust, and a client\
                              \ certificate, for an https URL."
                            properties:
                              clientCertificate:
                                description: "The client's certificate and private\
                                  \ key, for mutual TLS."
                                properties:
                                  certificateKey:
                                    description: The key that holds the PEM certificate
                                      chain. Default tls.crt.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                  privateKeyKey:
                                    description: "The key that holds the unencrypted\
                                      \ PEM private key (PKCS#8, PKCS#1 or SEC 1).\
                                      \ Default tls.key."
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                required:
                                - name
                                type: object
                              trustedCertificates:
                                description: "The PEM certificates of the authorities\
                                  \ that signed the brokers' certificates. Default:\
                                  \ the public authorities."
                                items:
                                  properties:
                                    key:
                                      description: The key in that Secret.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                maxItems: 10
                                minItems: 1
                                type: array
                            type: object
                          url:
                            description: "Its URL, with any path that comes before\
                              \ /subjects. Default: schema.registry.url in the client\
                              \ file."
                            maxLength: 2048
                            pattern: "^https?://[^ ,]+$"
                            type: string
                          username:
                            description: "The user name for basic authentication.\
                              \ Default: the login in the client file."
                            maxLength: 512
                            minLength: 1
                            type: string
                        type: object
                      schema:
                        description: "The schema, as JSON text."
                        maxLength: 65536
                        minLength: 1
                        type: string
                      subject:
                        description: "In place of schema: a subject in the registry,\
                          \ whose latest version is used. It is never changed or deleted."
                        maxLength: 512
                        minLength: 1
                        type: string
                    type: object
                  file:
                    description: "A file of your own records, which are sent in turn\
                      \ and unchanged."
                    properties:
                      configMap:
                        description: The name of a ConfigMap in the benchmark's namespace.
                          It may hold text or binary data.
                        maxLength: 253
                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                        type: string
                      delimiter:
                        description: "The text that separates records. If it is empty,\
                          \ the whole file is one record. Default: any line ending."
                        maxLength: 16
                        type: string
                      key:
                        description: The key in that ConfigMap.
                        maxLength: 253
                        pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                        type: string
                      path:
                        description: "The path of a local file, relative to the benchmark's\
                          \ own file. It works only with `kafkabench run`."
                        maxLength: 1024
                        minLength: 1
                        type: string
                    type: object
                    x-kubernetes-validations:
                    - message: in a cluster set configMap and key; path is for `kafkabench
                        run`
                      rule: has(self.configMap) && has(self.key) && !has(self.path)
                  headers:
                    description: The headers of every record. Their names and values
                      count toward byte rates and limits.
                    items:
                      properties:
                        name:
                          description: The header's name.
                          maxLength: 256
                          minLength: 1
                          type: string
                        size:
                          description: "In place of value: the number of random hex\
                            \ digits, which differ from record to record."
                          maximum: 65536
                          minimum: 1
                          type: integer
                        value:
                          description: The text that the header has in every record.
                          maxLength: 1024
                          type: string
                      required:
                      - name
                      type: object
                    maxItems: 32
                    minItems: 1
                    type: array
                  keys:
                    description: The record keys. By default records have no keys.
                    properties:
                      count:
                        description: The number of different keys. Default 10000.
                        maximum: 1000000
                        minimum: 1
                        type: integer
                      distribution:
                        description: "None sends no keys, and fills a batch for one\
                          \ partition after another. RoundRobin uses the keys in turn,\
                          \ Uniform picks them at random, and Zipf picks the nth key\
                          \ 1/n times as often as the first. Default None."
                        enum:
                        - None
                        - RoundRobin
                        - Uniform
                        - Zipf
                        type: string
                      size:
                        description: "The length of each key in bytes, which then\
                          \ counts toward byte rates and limits. By default a key\
                          \ has 8 bytes, which do not count."
                        maximum: 1024
                        minimum: 1
                        type: integer
                    type: object
                  payload:
                    description: "The content of the values, which decides how well\
                      \ they compress. Mixed uses Json, LogLine, Text and Random in\
                      \ turn. Default Random."
                    enum:
                    - Json
                    - LogLine
                    - Mixed
                    - Random
                    - Text
                    - Zeros
                    type: string
                  randomPercent:
                    description: The percentage of each Random value that is incompressible.
                      Default 100.
                    maximum: 100
                    minimum: 0
                    type: integer
                  sample:
                    description: "In place of all the other fields: real records from\
                      \ a topic, with their keys and headers."
                    properties:
                      kafka:
                        description: "The cluster that holds the topic. It takes bootstrapServers,\
                          \ configSecret, tls, sasl and config, and inherits nothing.\
                          \ Default: the cluster in spec.kafka."
                        properties:
                          bootstrapServers:
                            description: "The brokers to connect to first, as host:port,host:port.\
                              \ They may come from configSecret instead."
                            maxLength: 2048
                            minLength: 1
                            type: string
                          brokerPods:
                            description: "The pods of the brokers. A run waits while\
                              \ they are being changed, and they are the only pods\
                              \ that a disruption may touch. With strimzi it is not\
                              \ needed."
                            properties:
                              namespace:
                                description: "The pods' namespace. Default: the benchmark's."
                                maxLength: 63
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                              selector:
                                additionalProperties:
                                  type: string
                                description: The labels that every broker's pod has.
                                maxProperties: 16
                                minProperties: 1
                                type: object
                            required:
                            - selector
                            type: object
                          config:
                            additionalProperties:
                              x-kubernetes-preserve-unknown-fields: true
                            description: "Settings for every client, under their Kafka\
                              \ names. In a value, {zone} stands for the worker's\
                              \ zone. Credentials are refused here, so put them in\
                              \ Secrets and use sasl, tls or configSecret."
                            maxProperties: 100
                            type: object
                          configSecret:
                            description: A Secret that holds a whole client properties
                              file. Every other field overrides it.
                            properties:
                              key:
                                description: The key that holds the file. Default
                                  client.properties.
                                maxLength: 253
                                pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                type: string
                              name:
                                description: "The name of a Secret in the benchmark's\
                                  \ namespace. If the file refers to key stores or\
                                  \ trust stores, they are read from the Secret's\
                                  \ other keys."
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - name
                            type: object
                          namePrefix:
                            description: "The prefix of every topic, group and transactional\
                              \ ID that a run creates. Default kafkabench-."
                            maxLength: 64
                            minLength: 1
                            pattern: "^[a-zA-Z0-9._-]+$"
                            type: string
                          sasl:
                            description: Turns SASL authentication on.
                            properties:
                              keytabSecret:
                                description: The principal's keytab. It is only for
                                  GSSAPI.
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              krb5ConfSecret:
                                description: "The krb5.conf file, which names the\
                                  \ realm and its KDC. It is only for GSSAPI."
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              mechanism:
                                description: The SASL mechanism. GSSAPI is Kerberos.
                                  AWS_MSK_IAM takes its role from workers.serviceAccountName
                                  and turns TLS on.
                                enum:
                                - AWS_MSK_IAM
                                - GSSAPI
                                - OAUTHBEARER
                                - PLAIN
                                - SCRAM-SHA-256
                                - SCRAM-SHA-512
                                type: string
                              passwordSecret:
                                description: "The password or, with OAUTHBEARER, the\
                                  \ client secret. A line break at its end is ignored."
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              scope:
                                description: The scope to request. It is only for
                                  OAUTHBEARER. Default none.
                                maxLength: 512
                                minLength: 1
                                type: string
                              serviceName:
                                description: The first part of the brokers' Kerberos
                                  principal. It is only for GSSAPI. Default kafka.
                                maxLength: 256
                                minLength: 1
                                type: string
                              tokenUrl:
                                description: The token endpoint for the client credentials
                                  grant. It is only for OAUTHBEARER.
                                maxLength: 2048
                                pattern: "^https?://[^ ,]+$"
                                type: string
                              username:
                                description: "The user name. With OAUTHBEARER it is\
                                  \ the client ID, and with GSSAPI the Kerberos principal."
                                maxLength: 512
                                minLength: 1
                                type: string
                            required:
                            - mechanism
                            type: object
                            x-kubernetes-validations:
                            - message: "set username and passwordSecret, except that\
                                \ GSSAPI takes no password, and AWS_MSK_IAM takes\
                                \ neither"
                              rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                                \ && !has(self.passwordSecret) : has(self.username)\
                                \ && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)"
                            - message: "tokenUrl goes with OAUTHBEARER, and only with\
                                \ it"
                              rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                          settleTimeout:
                            description: "With strimzi or brokerPods, how long a run\
                              \ waits for a change to the cluster to finish, from\
                              \ 5s to 24h. Default 1h."
                            maxLength: 32
                            type: string
                            x-kubernetes-validations:
                            - message: "must be a duration such as 250us, 500ms, 30s,\
                                \ 1m30s, 2h or 7d"
                              rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                \ ?)+)$')"
                          strimzi:
                            description: "A Strimzi cluster in the benchmark's namespace.\
                              \ Its address, certificate authority and credentials\
                              \ are found, so it replaces bootstrapServers, configSecret,\
                              \ tls and sasl."
                            properties:
                              cluster:
                                description: The name of the Kafka resource.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                              listener:
                                description: "The name of one of its listeners. Default:\
                                  \ the first that suits the user, preferring an internal\
                                  \ one."
                                maxLength: 63
                                minLength: 1
                                type: string
                              user:
                                description: The name of a KafkaUser. A listener with
                                  authentication needs one.
                                maxLength: 253
                                pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                type: string
                            required:
                            - cluster
                            type: object
                          tls:
                            description: "Turns TLS on. An empty value ({}) trusts\
                              \ the public certificate authorities."
                            properties:
                              clientCertificate:
                                description: "The client's certificate and private\
                                  \ key, for mutual TLS."
                                properties:
                                  certificateKey:
                                    description: The key that holds the PEM certificate
                                      chain. Default tls.crt.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                  privateKeyKey:
                                    description: "The key that holds the unencrypted\
                                      \ PEM private key (PKCS#8, PKCS#1 or SEC 1).\
                                      \ Default tls.key."
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                required:
                                - name
                                type: object
                              trustedCertificates:
                                description: "The PEM certificates of the authorities\
                                  \ that signed the brokers' certificates. Default:\
                                  \ the public authorities."
                                items:
                                  properties:
                                    key:
                                      description: The key in that Secret.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                maxItems: 10
                                minItems: 1
                                type: array
                            type: object
                        type: object
                        x-kubernetes-validations:
                        - message: "set bootstrapServers, strimzi, or a configSecret\
                            \ whose file has bootstrap.servers"
                          rule: has(self.bootstrapServers) || has(self.configSecret)
                            || has(self.strimzi)
                      maxBytes:
                        anyOf:
                        - type: integer
                        - type: string
                        description: "The most memory that the records may take in\
                          \ each worker, up to 1GiB. Default 64MiB."
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: "must be a number of bytes such as 512, 1KiB, 10MB\
                            \ or 100GiB"
                          rule: "type(self) == string ? self.matches('^[0-9.,_]+ ?([kKMGTP]i?)?B?$')\
                            \ : self > 0"
                      records:
                        description: The most records to read. Default 100000.
                        maximum: 10000000
                        minimum: 1
                        type: integer
                      topic:
                        description: "The topic to read. It is never changed, and\
                          \ no consumer group is joined."
                        maxLength: 249
                        minLength: 1
                        pattern: "^[a-zA-Z0-9._-]+$"
                        type: string
                    required:
                    - topic
                    type: object
                  seed:
                    description: The same seed gives the same payloads and keys. Default
                      0.
                    maximum: 1000000000000000
                    minimum: 0
                    type: integer
                  size:
                    anyOf:
                    - type: integer
                    - type: string
                    description: "The exact size of each value in bytes, such as 512\
                      \ or 10KiB, up to 64MiB. Default 1024."
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: "must be a number of bytes such as 512, 1KiB, 10MB\
                        \ or 100GiB"
                      rule: "type(self) == string ? self.matches('^[0-9.,_]+ ?([kKMGTP]i?)?B?$')\
                        \ : self > 0"
                  sizes:
                    description: "In place of size: a mix of sizes, each with its\
                      \ weight."
                    items:
                      properties:
                        size:
                          anyOf:
                          - type: integer
                          - type: string
                          description: "The size of these values in bytes, such as\
                            \ 200 or 20KiB, up to 64MiB."
                          x-kubernetes-int-or-string: true
                        weight:
                          description: "How often this size occurs, compared with\
                            \ the other sizes' weights. Default 1."
                          maximum: 10000
                          minimum: 1
                          type: integer
                      required:
                      - size
                      type: object
                    maxItems: 32
                    minItems: 1
                    type: array
                type: object
                x-kubernetes-validations:
                - message: "records from a file are sent unchanged: leave out size,\
                    \ payload and randomPercent"
                  rule: '!has(self.file) || !(has(self.size) || has(self.payload)
                    || has(self.randomPercent))'
              repeat:
                description: "The number of rounds. A round runs each variant and\
                  \ combination once, in a random order. Default 1. It is 2 with a\
                  \ threshold on the baseline, and 4 with variants or choose."
                maximum: 100
                minimum: 1
                type: integer
              rerun:
                description: Any text or number. Changing it runs the benchmark again.
                x-kubernetes-preserve-unknown-fields: true
              rerunOn:
                description: "With ClusterChange, the benchmark also runs when the\
                  \ brokers have changed, once they have settled. It needs kafka.strimzi\
                  \ or kafka.brokerPods."
                items:
                  enum:
                  - ClusterChange
                  type: string
                maxItems: 1
                minItems: 1
                type: array
              schedule:
                description: "A five-field cron expression. The benchmark runs when\
                  \ it is first applied, and then at each scheduled time."
                maxLength: 128
                minLength: 1
                type: string
              search:
                description: Finds the highest rate that Kafka sustains within the
                  thresholds. By default each step warms up for 5s and measures for
                  20s.
                properties:
                  field:
                    description: "A whole-number field of the load to search in place\
                      \ of the rate, such as topic.partitions or connections.open."
                    maxLength: 200
                    minLength: 1
                    type: string
                  max:
                    description: The highest value of field to try. It is required
                      with field.
                    maximum: 1000000000
                    minimum: 2
                    type: integer
                  maxRate:
                    description: "The highest rate to try. It is tried first, and\
                      \ its step ends early if Kafka falls far short of it. It is\
                      \ required without field."
                    x-kubernetes-preserve-unknown-fields: true
                  min:
                    description: "The lowest value of field. It is tried first, and\
                      \ doubled until the load fails. Default 1."
                    maximum: 1000000000
                    minimum: 1
                    type: integer
                  minRate:
                    description: "The lowest rate to try, in the same format as producers.rate.\
                      \ The run fails if Kafka cannot sustain it. Default 1000."
                    x-kubernetes-preserve-unknown-fields: true
                  precisionPercent:
                    description: The search ends when a passing and a failing rate
                      or value are within this percentage of each other. Default 5.
                    maximum: 50
                    minimum: 1
                    type: integer
                  soak:
                    description: "How long the answer must then hold, such as 45m.\
                      \ If it sags, the search goes on with steps of this length."
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                        \ 2h or 7d"
                      rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                        \ ?)+)$')"
                  workload:
                    description: "The workload whose rate is searched, while the others\
                      \ hold steady. Default: the total rate, which the workloads\
                      \ share in proportion to their producers.rate."
                    maxLength: 32
                    minLength: 1
                    type: string
                type: object
              suspend:
                description: "If true, the current run is stopped and no other starts.\
                  \ Default false."
                type: boolean
              sweep:
                description: "The fields to vary. Every combination of their values\
                  \ is one step, and a run can have up to 500 steps."
                items:
                  properties:
                    field:
                      description: "The path of a workload field, such as records.size\
                        \ or producers.config.linger.ms."
                      maxLength: 200
                      minLength: 1
                      type: string
                    values:
                      description: The values to give the field.
                      items:
                        x-kubernetes-preserve-unknown-fields: true
                      maxItems: 100
                      minItems: 1
                      type: array
                  required:
                  - field
                  - values
                  type: object
                maxItems: 8
                minItems: 1
                type: array
              thresholds:
                description: "The conditions that the run must meet to pass. Write\
                  \ each as \"<metric> <operator> <value>\", such as \"endToEndLatency.p99Ms\
                  \ < 50\". A metric is any numeric path under status.results. To\
                  \ limit it to one workload or phase, put \"workloads.NAME.\" or\
                  \ \"phases.NAME.\" before it."
                items:
                  type: string
                maxItems: 50
                type: array
              timeZone:
                description: "The schedule's time zone, such as Europe/Paris. Default\
                  \ UTC."
                maxLength: 64
                minLength: 1
                type: string
              topic:
                description: The topics to write and read. By default the run creates
                  one topic and deletes it at the end.
                properties:
                  config:
                    additionalProperties:
                      x-kubernetes-preserve-unknown-fields: true
                    description: "Topic settings, under their Kafka names. Default\
                      \ none."
                    maxProperties: 50
                    type: object
                  count:
                    description: "The number of topics to create. Every producer writes\
                      \ to all of them, and every group reads all of them. Default\
                      \ 1."
                    maximum: 1000
                    minimum: 1
                    type: integer
                  existing:
                    description: "The existing topics to use instead of new ones.\
                      \ They are never created, reconfigured or deleted, but the producers\
                      \ do write to them."
                    items:
                      type: string
                    maxItems: 100
                    minItems: 1
                    type: array
                  keep:
                    description: "If true, the topics that the run created are not\
                      \ deleted. Default false."
                    type: boolean
                  of:
                    description: "In a workload, the name of another workload. The\
                      \ consumers read its topics from their start, and then keep\
                      \ up with them."
                    maxLength: 32
                    minLength: 1
                    type: string
                  partitions:
                    description: "The number of partitions per topic. The limits are\
                      \ 10,000 per topic and 20,000 over all topics. Default 12."
                    maximum: 20000
                    minimum: 1
                    type: integer
                  placement:
                    description: The brokers that hold the topics. By default Kafka
                      spreads them over all.
                    properties:
                      brokers:
                        description: How many brokers hold the topics. They are taken
                          from the racks in turn.
                        maximum: 1000
                        minimum: 1
                        type: integer
                      without:
                        description: "Broker leaves out the replicas of the busiest\
                          \ of those brokers, and Zone those of the busiest rack,\
                          \ as if it were down. Default None."
                        enum:
                        - Broker
                        - None
                        - Zone
                        type: string
                    required:
                    - brokers
                    type: object
                  replicationFactor:
                    description: "The number of replicas of each partition. Default:\
                      \ the broker's setting."
                    maximum: 32
                    minimum: 1
                    type: integer
                type: object
                x-kubernetes-validations:
                - message: "existing topics are used as they are: leave out count,\
                    \ partitions, replicationFactor and keep"
                  rule: '!has(self.existing) || !(has(self.count) || has(self.partitions)
                    || has(self.replicationFactor) || has(self.keep))'
              variants:
                description: "Several clusters or bundles of settings to compare.\
                  \ Each is this spec with some changes, and runs every combination\
                  \ of the sweep."
                items:
                  properties:
                    cost:
                      description: "Its price, in place of spec.cost."
                      properties:
                        crossZonePerGiB:
                          description: "What one GiB costs that goes from one zone\
                            \ to another, with the charges of both sides."
                          x-kubernetes-preserve-unknown-fields: true
                        currency:
                          description: "A label for the cost, such as USD."
                          maxLength: 16
                          minLength: 1
                          type: string
                        perBrokerHour:
                          description: "What each broker costs per hour. It is added\
                            \ to perHour, for the brokers in topic.placement or else\
                            \ for all."
                          x-kubernetes-preserve-unknown-fields: true
                        perGiBMonth:
                          description: What one GiB of storage costs per month. It
                            needs retention.
                          x-kubernetes-preserve-unknown-fields: true
                        perHour:
                          description: "What the cluster costs per hour, as a number\
                            \ above 0."
                          x-kubernetes-preserve-unknown-fields: true
                        rate:
                          description: "The mean rate at which storage and traffic\
                            \ are priced, in the same format as producers.rate. Default:\
                            \ the measured rate."
                          x-kubernetes-preserve-unknown-fields: true
                        retention:
                          description: "For how long the records would be stored,\
                            \ such as 3d. It only prices storage."
                          maxLength: 32
                          type: string
                          x-kubernetes-validations:
                          - message: "must be a duration such as 250us, 500ms, 30s,\
                              \ 1m30s, 2h or 7d"
                            rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                              \ ?)+)$')"
                      type: object
                    kafka:
                      description: "Its cluster, in place of spec.kafka. Of spec.monitoring,\
                        \ it then keeps only the ports."
                      properties:
                        bootstrapServers:
                          description: "The brokers to connect to first, as host:port,host:port.\
                            \ They may come from configSecret instead."
                          maxLength: 2048
                          minLength: 1
                          type: string
                        brokerPods:
                          description: "The pods of the brokers. A run waits while\
                            \ they are being changed, and they are the only pods that\
                            \ a disruption may touch. With strimzi it is not needed."
                          properties:
                            namespace:
                              description: "The pods' namespace. Default: the benchmark's."
                              maxLength: 63
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                            selector:
                              additionalProperties:
                                type: string
                              description: The labels that every broker's pod has.
                              maxProperties: 16
                              minProperties: 1
                              type: object
                          required:
                          - selector
                          type: object
                        config:
                          additionalProperties:
                            x-kubernetes-preserve-unknown-fields: true
                          description: "Settings for every client, under their Kafka\
                            \ names. In a value, {zone} stands for the worker's zone.\
                            \ Credentials are refused here, so put them in Secrets\
                            \ and use sasl, tls or configSecret."
                          maxProperties: 100
                          type: object
                        configSecret:
                          description: A Secret that holds a whole client properties
                            file. Every other field overrides it.
                          properties:
                            key:
                              description: The key that holds the file. Default client.properties.
                              maxLength: 253
                              pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                              type: string
                            name:
                              description: "The name of a Secret in the benchmark's\
                                \ namespace. If the file refers to key stores or trust\
                                \ stores, they are read from the Secret's other keys."
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                          required:
                          - name
                          type: object
                        namePrefix:
                          description: "The prefix of every topic, group and transactional\
                            \ ID that a run creates. Default kafkabench-."
                          maxLength: 64
                          minLength: 1
                          pattern: "^[a-zA-Z0-9._-]+$"
                          type: string
                        sasl:
                          description: Turns SASL authentication on.
                          properties:
                            keytabSecret:
                              description: The principal's keytab. It is only for
                                GSSAPI.
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            krb5ConfSecret:
                              description: "The krb5.conf file, which names the realm\
                                \ and its KDC. It is only for GSSAPI."
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            mechanism:
                              description: The SASL mechanism. GSSAPI is Kerberos.
                                AWS_MSK_IAM takes its role from workers.serviceAccountName
                                and turns TLS on.
                              enum:
                              - AWS_MSK_IAM
                              - GSSAPI
                              - OAUTHBEARER
                              - PLAIN
                              - SCRAM-SHA-256
                              - SCRAM-SHA-512
                              type: string
                            passwordSecret:
                              description: "The password or, with OAUTHBEARER, the\
                                \ client secret. A line break at its end is ignored."
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            scope:
                              description: The scope to request. It is only for OAUTHBEARER.
                                Default none.
                              maxLength: 512
                              minLength: 1
                              type: string
                            serviceName:
                              description: The first part of the brokers' Kerberos
                                principal. It is only for GSSAPI. Default kafka.
                              maxLength: 256
                              minLength: 1
                              type: string
                            tokenUrl:
                              description: The token endpoint for the client credentials
                                grant. It is only for OAUTHBEARER.
                              maxLength: 2048
                              pattern: "^https?://[^ ,]+$"
                              type: string
                            username:
                              description: "The user name. With OAUTHBEARER it is\
                                \ the client ID, and with GSSAPI the Kerberos principal."
                              maxLength: 512
                              minLength: 1
                              type: string
                          required:
                          - mechanism
                          type: object
                          x-kubernetes-validations:
                          - message: "set username and passwordSecret, except that\
                              \ GSSAPI takes no password, and AWS_MSK_IAM takes neither"
                            rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                              \ && !has(self.passwordSecret) : has(self.username)\
                              \ && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)"
                          - message: "tokenUrl goes with OAUTHBEARER, and only with\
                              \ it"
                            rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                        settleTimeout:
                          description: "With strimzi or brokerPods, how long a run\
                            \ waits for a change to the cluster to finish, from 5s\
                            \ to 24h. Default 1h."
                          maxLength: 32
                          type: string
                          x-kubernetes-validations:
                          - message: "must be a duration such as 250us, 500ms, 30s,\
                              \ 1m30s, 2h or 7d"
                            rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                              \ ?)+)$')"
                        strimzi:
                          description: "A Strimzi cluster in the benchmark's namespace.\
                            \ Its address, certificate authority and credentials are\
                            \ found, so it replaces bootstrapServers, configSecret,\
                            \ tls and sasl."
                          properties:
                            cluster:
                              description: The name of the Kafka resource.
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                            listener:
                              description: "The name of one of its listeners. Default:\
                                \ the first that suits the user, preferring an internal\
                                \ one."
                              maxLength: 63
                              minLength: 1
                              type: string
                            user:
                              description: The name of a KafkaUser. A listener with
                                authentication needs one.
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                          required:
                          - cluster
                          type: object
                        tls:
                          description: "Turns TLS on. An empty value ({}) trusts the\
                            \ public certificate authorities."
                          properties:
                            clientCertificate:
                              description: "The client's certificate and private key,\
                                \ for mutual TLS."
                              properties:
                                certificateKey:
                                  description: The key that holds the PEM certificate
                                    chain. Default tls.crt.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                                privateKeyKey:
                                  description: "The key that holds the unencrypted\
                                    \ PEM private key (PKCS#8, PKCS#1 or SEC 1). Default\
                                    \ tls.key."
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                              required:
                              - name
                              type: object
                            trustedCertificates:
                              description: "The PEM certificates of the authorities\
                                \ that signed the brokers' certificates. Default:\
                                \ the public authorities."
                              items:
                                properties:
                                  key:
                                    description: The key in that Secret.
                                    maxLength: 253
                                    pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                    type: string
                                  name:
                                    description: The name of a Secret in the benchmark's
                                      namespace.
                                    maxLength: 253
                                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                    type: string
                                required:
                                - key
                                - name
                                type: object
                              maxItems: 10
                              minItems: 1
                              type: array
                          type: object
                      type: object
                      x-kubernetes-validations:
                      - message: "set bootstrapServers, strimzi, or a configSecret\
                          \ whose file has bootstrap.servers"
                        rule: has(self.bootstrapServers) || has(self.configSecret)
                          || has(self.strimzi)
                    monitoring:
                      description: "Its brokers' metrics, in place of spec.monitoring."
                      properties:
                        brokerPort:
                          description: The port on which each broker's advertised
                            host serves /metrics.
                          maximum: 65535
                          minimum: 1
                          type: integer
                        endpoints:
                          description: "Further pages to scrape. A broker may have\
                            \ several, such as its own and its node exporter's."
                          items:
                            properties:
                              broker:
                                description: The ID of the broker that the page describes.
                                maximum: 2147483647
                                minimum: 0
                                type: integer
                              url:
                                description: The page's URL.
                                maxLength: 2048
                                pattern: "^https?://[^ ,]+$"
                                type: string
                            required:
                            - broker
                            - url
                            type: object
                          maxItems: 200
                          minItems: 1
                          type: array
                        nodeExporterPort:
                          description: The port of the node exporter on each broker's
                            advertised host.
                          maximum: 65535
                          minimum: 1
                          type: integer
                        prometheus:
                          description: A Prometheus that scrapes the brokers. A window
                            must be at least four of its scrape intervals long.
                          properties:
                            bearerTokenSecret:
                              description: A token to send as a bearer token.
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            headers:
                              additionalProperties:
                                type: string
                              description: "Further HTTP headers, such as X-Scope-OrgID.\
                                \ Credentials are refused here."
                              maxProperties: 10
                              type: object
                            passwordSecret:
                              description: The password for basic authentication.
                              properties:
                                key:
                                  description: The key in that Secret.
                                  maxLength: 253
                                  pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                  type: string
                                name:
                                  description: The name of a Secret in the benchmark's
                                    namespace.
                                  maxLength: 253
                                  pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                  type: string
                              required:
                              - key
                              - name
                              type: object
                            selector:
                              description: "The label matchers that select this cluster's\
                                \ series, such as namespace=\"kafka\"."
                              maxLength: 1024
                              type: string
                            tls:
                              description: "The certificates to trust, and a client\
                                \ certificate, for an https URL."
                              properties:
                                clientCertificate:
                                  description: "The client's certificate and private\
                                    \ key, for mutual TLS."
                                  properties:
                                    certificateKey:
                                      description: The key that holds the PEM certificate
                                        chain. Default tls.crt.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                    privateKeyKey:
                                      description: "The key that holds the unencrypted\
                                        \ PEM private key (PKCS#8, PKCS#1 or SEC 1).\
                                        \ Default tls.key."
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                  required:
                                  - name
                                  type: object
                                trustedCertificates:
                                  description: "The PEM certificates of the authorities\
                                    \ that signed the brokers' certificates. Default:\
                                    \ the public authorities."
                                  items:
                                    properties:
                                      key:
                                        description: The key in that Secret.
                                        maxLength: 253
                                        pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                        type: string
                                      name:
                                        description: The name of a Secret in the benchmark's
                                          namespace.
                                        maxLength: 253
                                        pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                        type: string
                                    required:
                                    - key
                                    - name
                                    type: object
                                  maxItems: 10
                                  minItems: 1
                                  type: array
                              type: object
                            url:
                              description: "Its URL, with any path that comes before\
                                \ /api/v1."
                              maxLength: 2048
                              pattern: "^https?://[^ ,]+$"
                              type: string
                            username:
                              description: The user name for basic authentication.
                              maxLength: 512
                              minLength: 1
                              type: string
                          required:
                          - url
                          type: object
                      type: object
                    name:
                      description: The name by which results and thresholds refer
                        to it.
                      maxLength: 32
                      minLength: 1
                      pattern: "^[a-zA-Z0-9][a-zA-Z0-9_-]*$"
                      type: string
                    set:
                      additionalProperties:
                        x-kubernetes-preserve-unknown-fields: true
                      description: "The fields that it changes, by the paths that\
                        \ a sweep takes, such as producers.config.linger.ms."
                      maxProperties: 50
                      type: object
                  required:
                  - name
                  type: object
                maxItems: 20
                minItems: 2
                type: array
              warmup:
                description: How long the load runs before measurement starts. Use
                  0s for no warm-up. Default 10s. Backlog and read-only tests have
                  no warm-up.
                maxLength: 32
                type: string
                x-kubernetes-validations:
                - message: "must be a duration such as 250us, 500ms, 30s, 1m30s, 2h\
                    \ or 7d"
                  rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d) ?)+)$')"
              workers:
                description: The pods that generate the load.
                properties:
                  affinity:
                    description: Further scheduling rules. They are added to antiAffinity.
                    properties:
                      nodeAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                preference:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchFields:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                weight:
                                  type: integer
                                  description: As in a Pod.
                              type: object
                            type: array
                            description: As in a Pod.
                          requiredDuringSchedulingIgnoredDuringExecution:
                            properties:
                              nodeSelectorTerms:
                                items:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchFields:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                  type: object
                                type: array
                                description: As in a Pod.
                            type: object
                            description: As in a Pod.
                        type: object
                        description: As in a Pod.
                      podAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                podAffinityTerm:
                                  properties:
                                    labelSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: string
                                                description: As in a Pod.
                                              operator:
                                                type: string
                                                description: As in a Pod.
                                              values:
                                                items:
                                                  type: string
                                                type: array
                                                description: As in a Pod.
                                            type: object
                                          type: array
                                          description: As in a Pod.
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          type: object
                                          description: As in a Pod.
                                      type: object
                                      description: As in a Pod.
                                    matchLabelKeys:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    mismatchLabelKeys:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    namespaceSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: string
                                                description: As in a Pod.
                                              operator:
                                                type: string
                                                description: As in a Pod.
                                              values:
                                                items:
                                                  type: string
                                                type: array
                                                description: As in a Pod.
                                            type: object
                                          type: array
                                          description: As in a Pod.
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          type: object
                                          description: As in a Pod.
                                      type: object
                                      description: As in a Pod.
                                    namespaces:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    topologyKey:
                                      type: string
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                weight:
                                  type: integer
                                  description: As in a Pod.
                              type: object
                            type: array
                            description: As in a Pod.
                          requiredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                labelSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      type: object
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                matchLabelKeys:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                mismatchLabelKeys:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                namespaceSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      type: object
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                namespaces:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                topologyKey:
                                  type: string
                                  description: As in a Pod.
                              type: object
                            type: array
                            description: As in a Pod.
                        type: object
                        description: As in a Pod.
                      podAntiAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                podAffinityTerm:
                                  properties:
                                    labelSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: string
                                                description: As in a Pod.
                                              operator:
                                                type: string
                                                description: As in a Pod.
                                              values:
                                                items:
                                                  type: string
                                                type: array
                                                description: As in a Pod.
                                            type: object
                                          type: array
                                          description: As in a Pod.
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          type: object
                                          description: As in a Pod.
                                      type: object
                                      description: As in a Pod.
                                    matchLabelKeys:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    mismatchLabelKeys:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    namespaceSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: string
                                                description: As in a Pod.
                                              operator:
                                                type: string
                                                description: As in a Pod.
                                              values:
                                                items:
                                                  type: string
                                                type: array
                                                description: As in a Pod.
                                            type: object
                                          type: array
                                          description: As in a Pod.
                                        matchLabels:
                                          additionalProperties:
                                            type: string
                                          type: object
                                          description: As in a Pod.
                                      type: object
                                      description: As in a Pod.
                                    namespaces:
                                      items:
                                        type: string
                                      type: array
                                      description: As in a Pod.
                                    topologyKey:
                                      type: string
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                weight:
                                  type: integer
                                  description: As in a Pod.
                              type: object
                            type: array
                            description: As in a Pod.
                          requiredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                labelSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      type: object
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                matchLabelKeys:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                mismatchLabelKeys:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                namespaceSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: string
                                            description: As in a Pod.
                                          operator:
                                            type: string
                                            description: As in a Pod.
                                          values:
                                            items:
                                              type: string
                                            type: array
                                            description: As in a Pod.
                                        type: object
                                      type: array
                                      description: As in a Pod.
                                    matchLabels:
                                      additionalProperties:
                                        type: string
                                      type: object
                                      description: As in a Pod.
                                  type: object
                                  description: As in a Pod.
                                namespaces:
                                  items:
                                    type: string
                                  type: array
                                  description: As in a Pod.
                                topologyKey:
                                  type: string
                                  description: As in a Pod.
                              type: object
                            type: array
                            description: As in a Pod.
                        type: object
                        description: As in a Pod.
                    type: object
                  annotations:
                    additionalProperties:
                      type: string
                    description: Further annotations for the worker pods.
                    maxProperties: 50
                    type: object
                  antiAffinity:
                    description: Whether each worker gets a node of its own. Default
                      Required.
                    enum:
                    - None
                    - Preferred
                    - Required
                    type: string
                  count:
                    description: The number of worker pods. Producers and consumers
                      are spread evenly over them. Default 1.
                    maximum: 1000
                    minimum: 1
                    type: integer
                  env:
                    description: Environment variables for the workers. Those that
                      change how the JVM starts are refused unless the chart allows
                      them.
                    items:
                      properties:
                        name:
                          type: string
                          description: As in a Pod.
                        value:
                          type: string
                          description: As in a Pod.
                        valueFrom:
                          properties:
                            configMapKeyRef:
                              properties:
                                key:
                                  type: string
                                  description: As in a Pod.
                                name:
                                  type: string
                                  description: As in a Pod.
                                optional:
                                  type: boolean
                                  description: As in a Pod.
                              type: object
                              description: As in a Pod.
                            fieldRef:
                              properties:
                                apiVersion:
                                  type: string
                                  description: As in a Pod.
                                fieldPath:
                                  type: string
                                  description: As in a Pod.
                              type: object
                              description: As in a Pod.
                            fileKeyRef:
                              properties:
                                key:
                                  type: string
                                  description: As in a Pod.
                                optional:
                                  type: boolean
                                  description: As in a Pod.
                                path:
                                  type: string
                                  description: As in a Pod.
                                volumeName:
                                  type: string
                                  description: As in a Pod.
                              type: object
                              description: As in a Pod.
                            resourceFieldRef:
                              properties:
                                containerName:
                                  type: string
                                  description: As in a Pod.
                                divisor:
                                  anyOf:
                                  - type: integer
                                  - type: string
                                  x-kubernetes-int-or-string: true
                                  description: As in a Pod.
                                resource:
                                  type: string
                                  description: As in a Pod.
                              type: object
                              description: As in a Pod.
                            secretKeyRef:
                              properties:
                                key:
                                  type: string
                                  description: As in a Pod.
                                name:
                                  type: string
                                  description: As in a Pod.
                                optional:
                                  type: boolean
                                  description: As in a Pod.
                              type: object
                              description: As in a Pod.
                          type: object
                          description: As in a Pod.
                      type: object
                    maxItems: 50
                    type: array
                  imagePullSecrets:
                    description: The Secrets for pulling the worker image.
                    items:
                      properties:
                        name:
                          type: string
                          description: As in a Pod.
                      type: object
                    maxItems: 10
                    type: array
                  labels:
                    additionalProperties:
                      type: string
                    description: Further labels for the worker pods.
                    maxProperties: 50
                    type: object
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: The labels that a worker's node must have.
                    maxProperties: 50
                    type: object
                  priorityClassName:
                    description: The priority class of the worker pods.
                    maxLength: 253
                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                    type: string
                  resources:
                    description: "The CPU and memory of each worker. By default a\
                      \ worker requests half a CPU and the memory that its clients'\
                      \ buffers need, and has no limits."
                    properties:
                      claims:
                        items:
                          properties:
                            name:
                              type: string
                              description: As in a Pod.
                            request:
                              type: string
                              description: As in a Pod.
                          type: object
                        type: array
                        description: As in a Pod.
                      limits:
                        additionalProperties:
                          anyOf:
                          - type: integer
                          - type: string
                          x-kubernetes-int-or-string: true
                        type: object
                        description: As in a Pod.
                      requests:
                        additionalProperties:
                          anyOf:
                          - type: integer
                          - type: string
                          x-kubernetes-int-or-string: true
                        type: object
                        description: As in a Pod.
                    type: object
                  serviceAccountName:
                    description: "The service account of the workers, for cloud identity.\
                      \ Default: one created for the run."
                    maxLength: 253
                    pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                    type: string
                  startTimeout:
                    description: "How long the workers may take to be scheduled, connect\
                      \ and join their groups, from 5s to 24h. Default 5m."
                    maxLength: 32
                    type: string
                    x-kubernetes-validations:
                    - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                        \ 2h or 7d"
                      rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                        \ ?)+)$')"
                  tolerations:
                    description: The taints that the workers tolerate.
                    items:
                      properties:
                        effect:
                          type: string
                          description: As in a Pod.
                        key:
                          type: string
                          description: As in a Pod.
                        operator:
                          type: string
                          description: As in a Pod.
                        tolerationSeconds:
                          type: integer
                          description: As in a Pod.
                        value:
                          type: string
                          description: As in a Pod.
                      type: object
                    maxItems: 50
                    type: array
                  topologySpreadConstraints:
                    description: How the workers are spread over zones. A constraint
                      with no labelSelector selects this run's workers.
                    items:
                      properties:
                        labelSelector:
                          properties:
                            matchExpressions:
                              items:
                                properties:
                                  key:
                                    type: string
                                    description: As in a Pod.
                                  operator:
                                    type: string
                                    description: As in a Pod.
                                  values:
                                    items:
                                      type: string
                                    type: array
                                    description: As in a Pod.
                                type: object
                              type: array
                              description: As in a Pod.
                            matchLabels:
                              additionalProperties:
                                type: string
                              type: object
                              description: As in a Pod.
                          type: object
                          description: As in a Pod.
                        matchLabelKeys:
                          items:
                            type: string
                          type: array
                          description: As in a Pod.
                        maxSkew:
                          type: integer
                          description: As in a Pod.
                        minDomains:
                          type: integer
                          description: As in a Pod.
                        nodeAffinityPolicy:
                          type: string
                          description: As in a Pod.
                        nodeTaintsPolicy:
                          type: string
                          description: As in a Pod.
                        topologyKey:
                          type: string
                          description: As in a Pod.
                        whenUnsatisfiable:
                          type: string
                          description: As in a Pod.
                      type: object
                    maxItems: 10
                    type: array
                type: object
              workloads:
                description: "Several loads that run together, each with results of\
                  \ its own. Use it instead of topic, records, producers, consumers\
                  \ and backlog."
                items:
                  properties:
                    backlog:
                      description: "The records to write before the window opens,\
                        \ which its consumers then read."
                      properties:
                        produceWhileDraining:
                          description: "If true, the producers keep writing at producers.rate\
                            \ until the consumers have caught up. Default false."
                          type: boolean
                        records:
                          description: The size of the backlog in records.
                          maximum: 1000000000000000
                          minimum: 1
                          type: integer
                        size:
                          anyOf:
                          - type: integer
                          - type: string
                          description: "The size of the backlog in bytes, such as\
                            \ 10GiB."
                          x-kubernetes-int-or-string: true
                      type: object
                      x-kubernetes-validations:
                      - message: "set size or records, not both"
                        rule: has(self.size) != has(self.records)
                    consumers:
                      description: Its consumers and their groups.
                      properties:
                        config:
                          additionalProperties:
                            x-kubernetes-preserve-unknown-fields: true
                          description: "Consumer settings, under their Kafka names.\
                            \ They override kafka.config."
                          maxProperties: 100
                          type: object
                        groups:
                          description: The number of consumer groups. Each group reads
                            every record. Use 0 for a write-only test. Default 1.
                          maximum: 1000
                          minimum: 0
                          type: integer
                        perGroup:
                          description: "The number of consumers in each group, over\
                            \ all workers. Default: one per worker."
                          maximum: 10000
                          minimum: 1
                          type: integer
                        processingTime:
                          description: "The time that a consumer spends on each record,\
                            \ such as 4ms or 250us, up to 10s. Default none."
                          maxLength: 32
                          type: string
                          x-kubernetes-validations:
                          - message: "must be a duration such as 250us, 500ms, 30s,\
                              \ 1m30s, 2h or 7d"
                            rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                              \ ?)+)$')"
                        records:
                          description: "In a read-only test, each group stops after\
                            \ this many records."
                          maximum: 1000000000000000
                          minimum: 1
                          type: integer
                        releasePercent:
                          description: "With type Share, the percentage of records\
                            \ that are released on their first delivery, so that they\
                            \ come again. Default 0."
                          maximum: 100
                          minimum: 0
                          type: integer
                        source:
                          description: "Reads other topics than those that the producers\
                            \ write, to measure an application, a connector or a mirror\
                            \ between them."
                          properties:
                            kafka:
                              description: "The cluster that holds them. It takes\
                                \ bootstrapServers, configSecret, tls, sasl and config,\
                                \ and inherits nothing. Default: the cluster in spec.kafka."
                              properties:
                                bootstrapServers:
                                  description: "The brokers to connect to first, as\
                                    \ host:port,host:port. They may come from configSecret\
                                    \ instead."
                                  maxLength: 2048
                                  minLength: 1
                                  type: string
                                brokerPods:
                                  description: "The pods of the brokers. A run waits\
                                    \ while they are being changed, and they are the\
                                    \ only pods that a disruption may touch. With\
                                    \ strimzi it is not needed."
                                  properties:
                                    namespace:
                                      description: "The pods' namespace. Default:\
                                        \ the benchmark's."
                                      maxLength: 63
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                    selector:
                                      additionalProperties:
                                        type: string
                                      description: The labels that every broker's
                                        pod has.
                                      maxProperties: 16
                                      minProperties: 1
                                      type: object
                                  required:
                                  - selector
                                  type: object
                                config:
                                  additionalProperties:
                                    x-kubernetes-preserve-unknown-fields: true
                                  description: "Settings for every client, under their\
                                    \ Kafka names. In a value, {zone} stands for the\
                                    \ worker's zone. Credentials are refused here,\
                                    \ so put them in Secrets and use sasl, tls or\
                                    \ configSecret."
                                  maxProperties: 100
                                  type: object
                                configSecret:
                                  description: A Secret that holds a whole client
                                    properties file. Every other field overrides it.
                                  properties:
                                    key:
                                      description: The key that holds the file. Default
                                        client.properties.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: "The name of a Secret in the benchmark's\
                                        \ namespace. If the file refers to key stores\
                                        \ or trust stores, they are read from the\
                                        \ Secret's other keys."
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - name
                                  type: object
                                namePrefix:
                                  description: "The prefix of every topic, group and\
                                    \ transactional ID that a run creates. Default\
                                    \ kafkabench-."
                                  maxLength: 64
                                  minLength: 1
                                  pattern: "^[a-zA-Z0-9._-]+$"
                                  type: string
                                sasl:
                                  description: Turns SASL authentication on.
                                  properties:
                                    keytabSecret:
                                      description: The principal's keytab. It is only
                                        for GSSAPI.
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    krb5ConfSecret:
                                      description: "The krb5.conf file, which names\
                                        \ the realm and its KDC. It is only for GSSAPI."
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    mechanism:
                                      description: The SASL mechanism. GSSAPI is Kerberos.
                                        AWS_MSK_IAM takes its role from workers.serviceAccountName
                                        and turns TLS on.
                                      enum:
                                      - AWS_MSK_IAM
                                      - GSSAPI
                                      - OAUTHBEARER
                                      - PLAIN
                                      - SCRAM-SHA-256
                                      - SCRAM-SHA-512
                                      type: string
                                    passwordSecret:
                                      description: "The password or, with OAUTHBEARER,\
                                        \ the client secret. A line break at its end\
                                        \ is ignored."
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    scope:
                                      description: The scope to request. It is only
                                        for OAUTHBEARER. Default none.
                                      maxLength: 512
                                      minLength: 1
                                      type: string
                                    serviceName:
                                      description: The first part of the brokers'
                                        Kerberos principal. It is only for GSSAPI.
                                        Default kafka.
                                      maxLength: 256
                                      minLength: 1
                                      type: string
                                    tokenUrl:
                                      description: The token endpoint for the client
                                        credentials grant. It is only for OAUTHBEARER.
                                      maxLength: 2048
                                      pattern: "^https?://[^ ,]+$"
                                      type: string
                                    username:
                                      description: "The user name. With OAUTHBEARER\
                                        \ it is the client ID, and with GSSAPI the\
                                        \ Kerberos principal."
                                      maxLength: 512
                                      minLength: 1
                                      type: string
                                  required:
                                  - mechanism
                                  type: object
                                  x-kubernetes-validations:
                                  - message: "set username and passwordSecret, except\
                                      \ that GSSAPI takes no password, and AWS_MSK_IAM\
                                      \ takes neither"
                                    rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                                      \ && !has(self.passwordSecret) : has(self.username)\
                                      \ && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)"
                                  - message: "tokenUrl goes with OAUTHBEARER, and\
                                      \ only with it"
                                    rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                                settleTimeout:
                                  description: "With strimzi or brokerPods, how long\
                                    \ a run waits for a change to the cluster to finish,\
                                    \ from 5s to 24h. Default 1h."
                                  maxLength: 32
                                  type: string
                                  x-kubernetes-validations:
                                  - message: "must be a duration such as 250us, 500ms,\
                                      \ 30s, 1m30s, 2h or 7d"
                                    rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                      \ ?)+)$')"
                                strimzi:
                                  description: "A Strimzi cluster in the benchmark's\
                                    \ namespace. Its address, certificate authority\
                                    \ and credentials are found, so it replaces bootstrapServers,\
                                    \ configSecret, tls and sasl."
                                  properties:
                                    cluster:
                                      description: The name of the Kafka resource.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                    listener:
                                      description: "The name of one of its listeners.\
                                        \ Default: the first that suits the user,\
                                        \ preferring an internal one."
                                      maxLength: 63
                                      minLength: 1
                                      type: string
                                    user:
                                      description: The name of a KafkaUser. A listener
                                        with authentication needs one.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - cluster
                                  type: object
                                tls:
                                  description: "Turns TLS on. An empty value ({})\
                                    \ trusts the public certificate authorities."
                                  properties:
                                    clientCertificate:
                                      description: "The client's certificate and private\
                                        \ key, for mutual TLS."
                                      properties:
                                        certificateKey:
                                          description: The key that holds the PEM
                                            certificate chain. Default tls.crt.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                        privateKeyKey:
                                          description: "The key that holds the unencrypted\
                                            \ PEM private key (PKCS#8, PKCS#1 or SEC\
                                            \ 1). Default tls.key."
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                      required:
                                      - name
                                      type: object
                                    trustedCertificates:
                                      description: "The PEM certificates of the authorities\
                                        \ that signed the brokers' certificates. Default:\
                                        \ the public authorities."
                                      items:
                                        properties:
                                          key:
                                            description: The key in that Secret.
                                            maxLength: 253
                                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                            type: string
                                          name:
                                            description: The name of a Secret in the
                                              benchmark's namespace.
                                            maxLength: 253
                                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                            type: string
                                        required:
                                        - key
                                        - name
                                        type: object
                                      maxItems: 10
                                      minItems: 1
                                      type: array
                                  type: object
                              type: object
                              x-kubernetes-validations:
                              - message: "set bootstrapServers, strimzi, or a configSecret\
                                  \ whose file has bootstrap.servers"
                                rule: has(self.bootstrapServers) || has(self.configSecret)
                                  || has(self.strimzi)
                            topics:
                              description: "The topics to read. They must exist, and\
                                \ are never changed or deleted."
                              items:
                                type: string
                              maxItems: 100
                              minItems: 1
                              type: array
                          required:
                          - topics
                          type: object
                        startFrom:
                          description: "In a read-only test, Earliest reads the records\
                            \ that the topics already hold, and Latest reads those\
                            \ that arrive during the window. Default Earliest."
                          enum:
                          - Earliest
                          - Latest
                          type: string
                        type:
                          description: "Consumer gives each partition to one member\
                            \ of a group. Share uses KafkaShareConsumer, whose members\
                            \ share the partitions as a queue. Default Consumer."
                          enum:
                          - Consumer
                          - Share
                          type: string
                      type: object
                    duration:
                      description: "How long it runs. With a record count, a backlog\
                        \ or a read from Earliest, it is a deadline. Default: the\
                        \ rest of the window."
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    name:
                      description: "The name under which its results appear, and by\
                        \ which thresholds and sweeps refer to it."
                      maxLength: 32
                      minLength: 1
                      pattern: "^[a-zA-Z0-9][a-zA-Z0-9_-]*$"
                      type: string
                    phases:
                      description: Phases for this workload alone. Use it instead
                        of its duration.
                      items:
                        properties:
                          duration:
                            description: "The length of the phase, at least 1s."
                            maxLength: 32
                            type: string
                            x-kubernetes-validations:
                            - message: "must be a duration such as 250us, 500ms, 30s,\
                                \ 1m30s, 2h or 7d"
                              rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                \ ?)+)$')"
                          name:
                            description: The name under which the phase's results
                              appear.
                            maxLength: 63
                            minLength: 1
                            pattern: "^[a-zA-Z0-9._-]+$"
                            type: string
                          processingTime:
                            description: Overrides consumers.processingTime during
                              the phase.
                            maxLength: 32
                            type: string
                            x-kubernetes-validations:
                            - message: "must be a duration such as 250us, 500ms, 30s,\
                                \ 1m30s, 2h or 7d"
                              rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                \ ?)+)$')"
                          rampTo:
                            description: "Changes the rate in a straight line during\
                              \ the phase, from its rate to this one."
                            x-kubernetes-preserve-unknown-fields: true
                          rate:
                            description: Overrides producers.rate during the phase.
                            x-kubernetes-preserve-unknown-fields: true
                        required:
                        - duration
                        - name
                        type: object
                      maxItems: 16
                      minItems: 1
                      type: array
                    producers:
                      description: Its producers and their rate.
                      properties:
                        backpressure:
                          description: Pauses the producers while the slowest group
                            is too far behind.
                          properties:
                            maxLag:
                              description: The producers pause when this many records
                                have been sent and not yet processed.
                              maximum: 1000000000000000
                              minimum: 1
                              type: integer
                            resumeLag:
                              description: "The producers resume when lag has fallen\
                                \ to this many records. Default: half of maxLag."
                              maximum: 1000000000000000
                              minimum: 0
                              type: integer
                          required:
                          - maxLag
                          type: object
                          x-kubernetes-validations:
                          - message: resumeLag must be less than maxLag
                            rule: '!has(self.resumeLag) || self.resumeLag < self.maxLag'
                        burst:
                          description: Raises the rate for part of every period.
                          properties:
                            duration:
                              description: The length of a burst. Each period starts
                                with a burst.
                              maxLength: 32
                              type: string
                              x-kubernetes-validations:
                              - message: "must be a duration such as 250us, 500ms,\
                                  \ 30s, 1m30s, 2h or 7d"
                                rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                  \ ?)+)$')"
                            period:
                              description: The time from the start of one burst to
                                the start of the next.
                              maxLength: 32
                              type: string
                              x-kubernetes-validations:
                              - message: "must be a duration such as 250us, 500ms,\
                                  \ 30s, 1m30s, 2h or 7d"
                                rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                  \ ?)+)$')"
                            rate:
                              description: "The rate during a burst, in the same format\
                                \ as producers.rate. It cannot be Unlimited."
                              x-kubernetes-preserve-unknown-fields: true
                          required:
                          - duration
                          - period
                          - rate
                          type: object
                        config:
                          additionalProperties:
                            x-kubernetes-preserve-unknown-fields: true
                          description: "Producer settings, under their Kafka names.\
                            \ They override kafka.config."
                          maxProperties: 100
                          type: object
                        count:
                          description: "The number of producers over all workers.\
                            \ Use 0 for a read-only test of existing topics. Default:\
                            \ one per worker."
                          maximum: 10000
                          minimum: 0
                          type: integer
                        partitioning:
                          description: "Who chooses each record's partition. With\
                            \ Even, kafkabench hashes keys as Kafka does, and gives\
                            \ records without a key to the partitions in turn. With\
                            \ Kafka, KafkaProducer chooses, and partitioner.* settings\
                            \ apply. Default Even."
                          enum:
                          - Even
                          - Kafka
                          type: string
                        rate:
                          description: "The total rate of all producers: records per\
                            \ second (60000, 0.5), bytes per second (120MB/s, 100MiB/s),\
                            \ or Unlimited. Default 1000."
                          x-kubernetes-preserve-unknown-fields: true
                        records:
                          description: Ends the window once the producers have sent
                            this many records in total.
                          maximum: 1000000000000000
                          minimum: 1
                          type: integer
                        transaction:
                          description: "Writes in transactions. Only committed records\
                            \ count, and consumers read with read_committed."
                          properties:
                            duration:
                              description: "How long each producer keeps a transaction\
                                \ open before it commits, from 1ms to 10m. Default\
                                \ 100ms."
                              maxLength: 32
                              type: string
                              x-kubernetes-validations:
                              - message: "must be a duration such as 250us, 500ms,\
                                  \ 30s, 1m30s, 2h or 7d"
                                rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                  \ ?)+)$')"
                          type: object
                      type: object
                    records:
                      description: The size and content of its records.
                      properties:
                        avro:
                          description: "In place of size and payload: valid values\
                            \ that are generated from an Avro schema."
                          properties:
                            configMap:
                              description: "In place of schema: a ConfigMap in the\
                                \ benchmark's namespace that holds it."
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                            key:
                              description: The key in that ConfigMap.
                              maxLength: 253
                              pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                              type: string
                            maxDepth:
                              description: How many levels deep a record may contain
                                records of its own type. Default 3.
                              maximum: 20
                              minimum: 1
                              type: integer
                            path:
                              description: "In place of schema: a local file, relative\
                                \ to the benchmark's own file. It works only with\
                                \ `kafkabench run`."
                              maxLength: 1024
                              minLength: 1
                              type: string
                            registry:
                              description: "The schema registry. With one, values\
                                \ are in Confluent's wire format. Default: schema.registry.url\
                                \ in the client file, if it has one."
                              properties:
                                bearerTokenSecret:
                                  description: A token to send as a bearer token.
                                  properties:
                                    key:
                                      description: The key in that Secret.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                passwordSecret:
                                  description: The password for basic authentication.
                                  properties:
                                    key:
                                      description: The key in that Secret.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: The name of a Secret in the benchmark's
                                        namespace.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - key
                                  - name
                                  type: object
                                tls:
                                  description: "The certificates to trust, and a client\
                                    \ certificate, for an https URL."
                                  properties:
                                    clientCertificate:
                                      description: "The client's certificate and private\
                                        \ key, for mutual TLS."
                                      properties:
                                        certificateKey:
                                          description: The key that holds the PEM
                                            certificate chain. Default tls.crt.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                        privateKeyKey:
                                          description: "The key that holds the unencrypted\
                                            \ PEM private key (PKCS#8, PKCS#1 or SEC\
                                            \ 1). Default tls.key."
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                      required:
                                      - name
                                      type: object
                                    trustedCertificates:
                                      description: "The PEM certificates of the authorities\
                                        \ that signed the brokers' certificates. Default:\
                                        \ the public authorities."
                                      items:
                                        properties:
                                          key:
                                            description: The key in that Secret.
                                            maxLength: 253
                                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                            type: string
                                          name:
                                            description: The name of a Secret in the
                                              benchmark's namespace.
                                            maxLength: 253
                                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                            type: string
                                        required:
                                        - key
                                        - name
                                        type: object
                                      maxItems: 10
                                      minItems: 1
                                      type: array
                                  type: object
                                url:
                                  description: "Its URL, with any path that comes\
                                    \ before /subjects. Default: schema.registry.url\
                                    \ in the client file."
                                  maxLength: 2048
                                  pattern: "^https?://[^ ,]+$"
                                  type: string
                                username:
                                  description: "The user name for basic authentication.\
                                    \ Default: the login in the client file."
                                  maxLength: 512
                                  minLength: 1
                                  type: string
                              type: object
                            schema:
                              description: "The schema, as JSON text."
                              maxLength: 65536
                              minLength: 1
                              type: string
                            subject:
                              description: "In place of schema: a subject in the registry,\
                                \ whose latest version is used. It is never changed\
                                \ or deleted."
                              maxLength: 512
                              minLength: 1
                              type: string
                          type: object
                        file:
                          description: "A file of your own records, which are sent\
                            \ in turn and unchanged."
                          properties:
                            configMap:
                              description: The name of a ConfigMap in the benchmark's
                                namespace. It may hold text or binary data.
                              maxLength: 253
                              pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                              type: string
                            delimiter:
                              description: "The text that separates records. If it\
                                \ is empty, the whole file is one record. Default:\
                                \ any line ending."
                              maxLength: 16
                              type: string
                            key:
                              description: The key in that ConfigMap.
                              maxLength: 253
                              pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                              type: string
                            path:
                              description: "The path of a local file, relative to\
                                \ the benchmark's own file. It works only with `kafkabench\
                                \ run`."
                              maxLength: 1024
                              minLength: 1
                              type: string
                          type: object
                          x-kubernetes-validations:
                          - message: in a cluster set configMap and key; path is for
                              `kafkabench run`
                            rule: has(self.configMap) && has(self.key) && !has(self.path)
                        headers:
                          description: The headers of every record. Their names and
                            values count toward byte rates and limits.
                          items:
                            properties:
                              name:
                                description: The header's name.
                                maxLength: 256
                                minLength: 1
                                type: string
                              size:
                                description: "In place of value: the number of random\
                                  \ hex digits, which differ from record to record."
                                maximum: 65536
                                minimum: 1
                                type: integer
                              value:
                                description: The text that the header has in every
                                  record.
                                maxLength: 1024
                                type: string
                            required:
                            - name
                            type: object
                          maxItems: 32
                          minItems: 1
                          type: array
                        keys:
                          description: The record keys. By default records have no
                            keys.
                          properties:
                            count:
                              description: The number of different keys. Default 10000.
                              maximum: 1000000
                              minimum: 1
                              type: integer
                            distribution:
                              description: "None sends no keys, and fills a batch\
                                \ for one partition after another. RoundRobin uses\
                                \ the keys in turn, Uniform picks them at random,\
                                \ and Zipf picks the nth key 1/n times as often as\
                                \ the first. Default None."
                              enum:
                              - None
                              - RoundRobin
                              - Uniform
                              - Zipf
                              type: string
                            size:
                              description: "The length of each key in bytes, which\
                                \ then counts toward byte rates and limits. By default\
                                \ a key has 8 bytes, which do not count."
                              maximum: 1024
                              minimum: 1
                              type: integer
                          type: object
                        payload:
                          description: "The content of the values, which decides how\
                            \ well they compress. Mixed uses Json, LogLine, Text and\
                            \ Random in turn. Default Random."
                          enum:
                          - Json
                          - LogLine
                          - Mixed
                          - Random
                          - Text
                          - Zeros
                          type: string
                        randomPercent:
                          description: The percentage of each Random value that is
                            incompressible. Default 100.
                          maximum: 100
                          minimum: 0
                          type: integer
                        sample:
                          description: "In place of all the other fields: real records\
                            \ from a topic, with their keys and headers."
                          properties:
                            kafka:
                              description: "The cluster that holds the topic. It takes\
                                \ bootstrapServers, configSecret, tls, sasl and config,\
                                \ and inherits nothing. Default: the cluster in spec.kafka."
                              properties:
                                bootstrapServers:
                                  description: "The brokers to connect to first, as\
                                    \ host:port,host:port. They may come from configSecret\
                                    \ instead."
                                  maxLength: 2048
                                  minLength: 1
                                  type: string
                                brokerPods:
                                  description: "The pods of the brokers. A run waits\
                                    \ while they are being changed, and they are the\
                                    \ only pods that a disruption may touch. With\
                                    \ strimzi it is not needed."
                                  properties:
                                    namespace:
                                      description: "The pods' namespace. Default:\
                                        \ the benchmark's."
                                      maxLength: 63
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                    selector:
                                      additionalProperties:
                                        type: string
                                      description: The labels that every broker's
                                        pod has.
                                      maxProperties: 16
                                      minProperties: 1
                                      type: object
                                  required:
                                  - selector
                                  type: object
                                config:
                                  additionalProperties:
                                    x-kubernetes-preserve-unknown-fields: true
                                  description: "Settings for every client, under their\
                                    \ Kafka names. In a value, {zone} stands for the\
                                    \ worker's zone. Credentials are refused here,\
                                    \ so put them in Secrets and use sasl, tls or\
                                    \ configSecret."
                                  maxProperties: 100
                                  type: object
                                configSecret:
                                  description: A Secret that holds a whole client
                                    properties file. Every other field overrides it.
                                  properties:
                                    key:
                                      description: The key that holds the file. Default
                                        client.properties.
                                      maxLength: 253
                                      pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                      type: string
                                    name:
                                      description: "The name of a Secret in the benchmark's\
                                        \ namespace. If the file refers to key stores\
                                        \ or trust stores, they are read from the\
                                        \ Secret's other keys."
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - name
                                  type: object
                                namePrefix:
                                  description: "The prefix of every topic, group and\
                                    \ transactional ID that a run creates. Default\
                                    \ kafkabench-."
                                  maxLength: 64
                                  minLength: 1
                                  pattern: "^[a-zA-Z0-9._-]+$"
                                  type: string
                                sasl:
                                  description: Turns SASL authentication on.
                                  properties:
                                    keytabSecret:
                                      description: The principal's keytab. It is only
                                        for GSSAPI.
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    krb5ConfSecret:
                                      description: "The krb5.conf file, which names\
                                        \ the realm and its KDC. It is only for GSSAPI."
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    mechanism:
                                      description: The SASL mechanism. GSSAPI is Kerberos.
                                        AWS_MSK_IAM takes its role from workers.serviceAccountName
                                        and turns TLS on.
                                      enum:
                                      - AWS_MSK_IAM
                                      - GSSAPI
                                      - OAUTHBEARER
                                      - PLAIN
                                      - SCRAM-SHA-256
                                      - SCRAM-SHA-512
                                      type: string
                                    passwordSecret:
                                      description: "The password or, with OAUTHBEARER,\
                                        \ the client secret. A line break at its end\
                                        \ is ignored."
                                      properties:
                                        key:
                                          description: The key in that Secret.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                      required:
                                      - key
                                      - name
                                      type: object
                                    scope:
                                      description: The scope to request. It is only
                                        for OAUTHBEARER. Default none.
                                      maxLength: 512
                                      minLength: 1
                                      type: string
                                    serviceName:
                                      description: The first part of the brokers'
                                        Kerberos principal. It is only for GSSAPI.
                                        Default kafka.
                                      maxLength: 256
                                      minLength: 1
                                      type: string
                                    tokenUrl:
                                      description: The token endpoint for the client
                                        credentials grant. It is only for OAUTHBEARER.
                                      maxLength: 2048
                                      pattern: "^https?://[^ ,]+$"
                                      type: string
                                    username:
                                      description: "The user name. With OAUTHBEARER\
                                        \ it is the client ID, and with GSSAPI the\
                                        \ Kerberos principal."
                                      maxLength: 512
                                      minLength: 1
                                      type: string
                                  required:
                                  - mechanism
                                  type: object
                                  x-kubernetes-validations:
                                  - message: "set username and passwordSecret, except\
                                      \ that GSSAPI takes no password, and AWS_MSK_IAM\
                                      \ takes neither"
                                    rule: "self.mechanism == 'AWS_MSK_IAM' ? !has(self.username)\
                                      \ && !has(self.passwordSecret) : has(self.username)\
                                      \ && (self.mechanism == 'GSSAPI') != has(self.passwordSecret)"
                                  - message: "tokenUrl goes with OAUTHBEARER, and\
                                      \ only with it"
                                    rule: (self.mechanism == 'OAUTHBEARER') == has(self.tokenUrl)
                                settleTimeout:
                                  description: "With strimzi or brokerPods, how long\
                                    \ a run waits for a change to the cluster to finish,\
                                    \ from 5s to 24h. Default 1h."
                                  maxLength: 32
                                  type: string
                                  x-kubernetes-validations:
                                  - message: "must be a duration such as 250us, 500ms,\
                                      \ 30s, 1m30s, 2h or 7d"
                                    rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                                      \ ?)+)$')"
                                strimzi:
                                  description: "A Strimzi cluster in the benchmark's\
                                    \ namespace. Its address, certificate authority\
                                    \ and credentials are found, so it replaces bootstrapServers,\
                                    \ configSecret, tls and sasl."
                                  properties:
                                    cluster:
                                      description: The name of the Kafka resource.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                    listener:
                                      description: "The name of one of its listeners.\
                                        \ Default: the first that suits the user,\
                                        \ preferring an internal one."
                                      maxLength: 63
                                      minLength: 1
                                      type: string
                                    user:
                                      description: The name of a KafkaUser. A listener
                                        with authentication needs one.
                                      maxLength: 253
                                      pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                      type: string
                                  required:
                                  - cluster
                                  type: object
                                tls:
                                  description: "Turns TLS on. An empty value ({})\
                                    \ trusts the public certificate authorities."
                                  properties:
                                    clientCertificate:
                                      description: "The client's certificate and private\
                                        \ key, for mutual TLS."
                                      properties:
                                        certificateKey:
                                          description: The key that holds the PEM
                                            certificate chain. Default tls.crt.
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                        name:
                                          description: The name of a Secret in the
                                            benchmark's namespace.
                                          maxLength: 253
                                          pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                          type: string
                                        privateKeyKey:
                                          description: "The key that holds the unencrypted\
                                            \ PEM private key (PKCS#8, PKCS#1 or SEC\
                                            \ 1). Default tls.key."
                                          maxLength: 253
                                          pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                          type: string
                                      required:
                                      - name
                                      type: object
                                    trustedCertificates:
                                      description: "The PEM certificates of the authorities\
                                        \ that signed the brokers' certificates. Default:\
                                        \ the public authorities."
                                      items:
                                        properties:
                                          key:
                                            description: The key in that Secret.
                                            maxLength: 253
                                            pattern: "^[.]?[a-zA-Z0-9_-][a-zA-Z0-9._-]*$"
                                            type: string
                                          name:
                                            description: The name of a Secret in the
                                              benchmark's namespace.
                                            maxLength: 253
                                            pattern: "^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$"
                                            type: string
                                        required:
                                        - key
                                        - name
                                        type: object
                                      maxItems: 10
                                      minItems: 1
                                      type: array
                                  type: object
                              type: object
                              x-kubernetes-validations:
                              - message: "set bootstrapServers, strimzi, or a configSecret\
                                  \ whose file has bootstrap.servers"
                                rule: has(self.bootstrapServers) || has(self.configSecret)
                                  || has(self.strimzi)
                            maxBytes:
                              anyOf:
                              - type: integer
                              - type: string
                              description: "The most memory that the records may take\
                                \ in each worker, up to 1GiB. Default 64MiB."
                              x-kubernetes-int-or-string: true
                            records:
                              description: The most records to read. Default 100000.
                              maximum: 10000000
                              minimum: 1
                              type: integer
                            topic:
                              description: "The topic to read. It is never changed,\
                                \ and no consumer group is joined."
                              maxLength: 249
                              minLength: 1
                              pattern: "^[a-zA-Z0-9._-]+$"
                              type: string
                          required:
                          - topic
                          type: object
                        seed:
                          description: The same seed gives the same payloads and keys.
                            Default 0.
                          maximum: 1000000000000000
                          minimum: 0
                          type: integer
                        size:
                          anyOf:
                          - type: integer
                          - type: string
                          description: "The exact size of each value in bytes, such\
                            \ as 512 or 10KiB, up to 64MiB. Default 1024."
                          x-kubernetes-int-or-string: true
                        sizes:
                          description: "In place of size: a mix of sizes, each with\
                            \ its weight."
                          items:
                            properties:
                              size:
                                anyOf:
                                - type: integer
                                - type: string
                                description: "The size of these values in bytes, such\
                                  \ as 200 or 20KiB, up to 64MiB."
                                x-kubernetes-int-or-string: true
                              weight:
                                description: "How often this size occurs, compared\
                                  \ with the other sizes' weights. Default 1."
                                maximum: 10000
                                minimum: 1
                                type: integer
                            required:
                            - size
                            type: object
                          maxItems: 32
                          minItems: 1
                          type: array
                      type: object
                      x-kubernetes-validations:
                      - message: "records from a file are sent unchanged: leave out\
                          \ size, payload and randomPercent"
                        rule: '!has(self.file) || !(has(self.size) || has(self.payload)
                          || has(self.randomPercent))'
                    startAfter:
                      description: How long after the window opens it starts. A workload
                        that starts later has no warm-up. Default 0s.
                      maxLength: 32
                      type: string
                      x-kubernetes-validations:
                      - message: "must be a duration such as 250us, 500ms, 30s, 1m30s,\
                          \ 2h or 7d"
                        rule: "self.matches('^(0|([0-9]+([.][0-9]+)? ?(us|ms|s|m|h|d)\
                          \ ?)+)$')"
                    topic:
                      description: Its topics. By default the run creates one topic
                        for it.
                      properties:
                        config:
                          additionalProperties:
                            x-kubernetes-preserve-unknown-fields: true
                          description: "Topic settings, under their Kafka names. Default\
                            \ none."
                          maxProperties: 50
                          type: object
                        count:
                          description: "The number of topics to create. Every producer\
                            \ writes to all of them, and every group reads all of\
                            \ them. Default 1."
                          maximum: 1000
                          minimum: 1
                          type: integer
                        existing:
                          description: "The existing topics to use instead of new\
                            \ ones. They are never created, reconfigured or deleted,\
                            \ but the producers do write to them."
                          items:
                            type: string
                          maxItems: 100
                          minItems: 1
                          type: array
                        keep:
                          description: "If true, the topics that the run created are\
                            \ not deleted. Default false."
                          type: boolean
                        of:
                          description: "In a workload, the name of another workload.\
                            \ The consumers read its topics from their start, and\
                            \ then keep up with them."
                          maxLength: 32
                          minLength: 1
                          type: string
                        partitions:
                          description: "The number of partitions per topic. The limits\
                            \ are 10,000 per topic and 20,000 over all topics. Default\
                            \ 12."
                          maximum: 20000
                          minimum: 1
                          type: integer
                        placement:
                          description: The brokers that hold the topics. By default
                            Kafka spreads them over all.
                          properties:
                            brokers:
                              description: How many brokers hold the topics. They
                                are taken from the racks in turn.
                              maximum: 1000
                              minimum: 1
                              type: integer
                            without:
                              description: "Broker leaves out the replicas of the\
                                \ busiest of those brokers, and Zone those of the\
                                \ busiest rack, as if it were down. Default None."
                              enum:
                              - Broker
                              - None
                              - Zone
                              type: string
                          required:
                          - brokers
                          type: object
                        replicationFactor:
                          description: "The number of replicas of each partition.\
                            \ Default: the broker's setting."
                          maximum: 32
                          minimum: 1
                          type: integer
                      type: object
                      x-kubernetes-validations:
                      - message: "existing topics are used as they are: leave out\
                          \ count, partitions, replicationFactor and keep"
                        rule: '!has(self.existing) || !(has(self.count) || has(self.partitions)
                          || has(self.replicationFactor) || has(self.keep))'
                  required:
                  - name
                  type: object
                maxItems: 50
                minItems: 1
                type: array
            required:
            - kafka
            type: object
            x-kubernetes-validations:
            - message: "set duration or phases, not both"
              rule: '!(has(self.duration) && has(self.phases))'
            - message: timeZone needs a schedule
              rule: has(self.schedule) || !has(self.timeZone)
            - message: "a search repeats steps by itself: leave out repeat"
              rule: '!(has(self.search) && has(self.repeat))'
          status:
            default:
              observedGeneration: -1
            description: "The progress, results and verdict of the latest run."
            properties:
              baseline:
                description: The runs that thresholds on the baseline were compared
                  with.
                type: string
              bottleneck:
                description: "What limited the load. For a search, it is what limited\
                  \ the first failing rate."
                properties:
                  broker:
                    description: "The ID of the broker concerned, if it is one broker."
                    type: integer
                  kind:
                    description: None means that the load was carried. Unknown means
                      that the evidence was thin or conflicting.
                    enum:
                    - BrokerCpu
                    - ClientSetting
                    - ConnectionLimit
                    - Consumers
                    - Disk
                    - Generator
                    - HotPartition
                    - Network
                    - NetworkThreads
                    - None
                    - ProducerBuffer
                    - Quota
                    - Replication
                    - RequestHandlers
                    - ShareLocks
                    - SlowBroker
                    - Unknown
                    type: string
                  message:
                    description: "The evidence, and then what to change."
                    type: string
                type: object
              capacity:
                description: The result of a capacity search.
                properties:
                  burstRecordsPerSecond:
                    description: "The higher rate that short steps held, if search.soak\
                      \ lowered the answer."
                    type: number
                  bytesPerSecond:
                    description: The bytes per second that were measured at that rate.
                    type: number
                  firstFailingRate:
                    description: The lowest rate above the capacity that failed.
                    type: number
                  firstFailingValue:
                    description: The lowest value above it that failed.
                    type: integer
                  heldSeconds:
                    description: For how long the capacity was held in one step.
                    type: number
                  limitedBy:
                    description: "What failed at that rate, or which setting to raise."
                    type: string
                  lowerBound:
                    description: "True if Kafka may sustain more, because maxRate\
                      \ passed, or because the load generator or a limit stopped the\
                      \ search first."
                    type: boolean
                  recordsPerSecond:
                    description: The highest rate that passed. It is absent if even
                      minRate failed.
                    type: number
                  value:
                    description: The highest value of search.field that passed.
                    type: integer
                type: object
              choice:
                description: The answer to spec.choose.
                properties:
                  message:
                    description: "The answer in words, with how sure it is."
                    type: string
                  name:
                    description: The best candidate. It is absent if there is no clear
                      winner.
                    type: string
                  ties:
                    description: "Without a clear winner, up to 20 candidates that\
                      \ cannot be told apart, the best-looking first."
                    items:
                      type: string
                    type: array
                type: object
              cluster:
                description: "The cluster that was measured. With variants, it is\
                  \ that of the first."
                properties:
                  brokers:
                    description: The number of brokers.
                    type: integer
                  id:
                    description: Kafka's cluster ID.
                    type: string
                  metadataVersion:
                    description: "The metadata version, such as 4.1-IV1. A cluster\
                      \ with ZooKeeper has none."
                    type: string
                  revision:
                    description: "A digest of the Kubernetes resources that define\
                      \ the brokers, with kafka.strimzi or kafka.brokerPods."
                    type: string
                type: object
              combinations:
                description: "The outcome of each candidate, which is one variant\
                  \ with one combination of the sweep. A sweep of single steps has\
                  \ only steps."
                items:
                  properties:
                    bottleneck:
                      description: What limited its load.
                      enum:
                      - BrokerCpu
                      - ClientSetting
                      - ConnectionLimit
                      - Consumers
                      - Disk
                      - Generator
                      - HotPartition
                      - Network
                      - NetworkThreads
                      - None
                      - ProducerBuffer
                      - Quota
                      - Replication
                      - RequestHandlers
                      - ShareLocks
                      - SlowBroker
                      - Unknown
                      type: string
                    capacity:
                      description: The result of its capacity search.
                      properties:
                        burstRecordsPerSecond:
                          description: "The higher rate that short steps held, if\
                            \ search.soak lowered the answer."
                          type: number
                        bytesPerSecond:
                          description: The bytes per second that were measured at
                            that rate.
                          type: number
                        firstFailingRate:
                          description: The lowest rate above the capacity that failed.
                          type: number
                        firstFailingValue:
                          description: The lowest value above it that failed.
                          type: integer
                        heldSeconds:
                          description: For how long the capacity was held in one step.
                          type: number
                        limitedBy:
                          description: "What failed at that rate, or which setting\
                            \ to raise."
                          type: string
                        lowerBound:
                          description: "True if Kafka may sustain more, because maxRate\
                            \ passed, or because the load generator or a limit stopped\
                            \ the search first."
                          type: boolean
                        recordsPerSecond:
                          description: The highest rate that passed. It is absent
                            if even minRate failed.
                          type: number
                        value:
                          description: The highest value of search.field that passed.
                          type: integer
                      type: object
                    changes:
                      description: "How it differs from the first candidate, or from\
                        \ the variant that a threshold names."
                      items:
                        properties:
                          highPercent:
                            description: The high end of that interval.
                            type: number
                          lowPercent:
                            description: The low end of its 95% confidence interval.
                              It is absent if there are too few samples.
                            type: number
                          metric:
                            description: The metric's path.
                            type: string
                          percent:
                            description: "The change, as a percentage of the reference."
                            type: number
                        type: object
                      type: array
                    name:
                      description: "The variant and the parameters, in one line."
                      type: string
                    parameters:
                      additionalProperties:
                        type: string
                      description: The swept values.
                      type: object
                    phase:
                      description: Its outcome.
                      enum:
                      - Cancelled
                      - Error
                      - Failed
                      - Inconclusive
                      - Passed
                      - Pending
                      - Queued
                      - Running
                      - Starting
                      type: string
                    results:
                      description: "The merged metrics of its repeats, or the metrics\
                        \ at its capacity."
                      properties:
                        ackLatency:
                          description: The time from when a record was scheduled until
                            its acknowledgement.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        consume:
                          description: "What the consumers read, summed over groups."
                          properties:
                            bytesPerSecond:
                              description: "The bytes processed per second inside\
                                \ the window, over all groups."
                              type: number
                            recordsPerSecond:
                              description: "The records processed per second inside\
                                \ the window, over all groups."
                              type: number
                          type: object
                        cost:
                          description: The throughput in relation to the price in
                            spec.cost.
                          properties:
                            brokersPerMonth:
                              type: number
                              description: The part of that bill that comes from perHour
                                and perBrokerHour.
                            crossZonePerMonth:
                              type: number
                              description: The part for the traffic between zones.
                            currency:
                              description: The currency given in spec.cost.
                              type: string
                            perGiB:
                              type: number
                              description: "The cost of writing one GiB of records\
                                \ at the measured rate, or at cost.rate."
                            perMonth:
                              type: number
                              description: The whole bill for a month of 730 hours.
                                It is absent if a part that has a price is not known.
                            recordsPerSecondPerHourlyCost:
                              type: number
                              description: "The records per second for each unit of\
                                \ hourly cost. It counts writes, or reads where nothing\
                                \ is written."
                            storagePerMonth:
                              type: number
                              description: The part for storing every replica of the
                                records for cost.retention.
                          type: object
                        disruption:
                          description: "The worst disruption, if there was one."
                          properties:
                            inSyncSeconds:
                              type: number
                              description: The time from a disruption until every
                                replica of the run's partitions was in sync again.
                            pausedSeconds:
                              type: number
                              description: "The longest time, from a disruption of\
                                \ consumers on, for which a partition had records\
                                \ waiting and no consumer read it. In a share group,\
                                \ it is the longest wait of a record."
                            recoverySeconds:
                              type: number
                              description: "The time from a disruption until latency\
                                \ and lag were back at their earlier level, and stayed\
                                \ there."
                            unavailableSeconds:
                              type: number
                              description: "The longest time, from a disruption on,\
                                \ for which a partition had records due and acknowledged\
                                \ none."
                          type: object
                        endToEndLatency:
                          description: The time from when a record was scheduled until
                            it reached a consumer.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        produce:
                          description: What the producers wrote.
                          properties:
                            bytesPerSecond:
                              description: The bytes of those records.
                              type: number
                            recordsPerSecond:
                              description: The records acknowledged per second. It
                                is never more than the producers offered.
                              type: number
                          type: object
                      type: object
                    spread:
                      description: How much its repeats differ.
                      items:
                        properties:
                          max:
                            description: The highest value.
                            type: number
                          mean:
                            description: The mean over repeats.
                            type: number
                          metric:
                            description: The metric's path.
                            type: string
                          min:
                            description: The lowest value.
                            type: number
                          repeats:
                            description: How many repeats measured it.
                            type: integer
                          stdDev:
                            description: The sample standard deviation.
                            type: number
                        type: object
                      type: array
                    variant:
                      description: Its variant.
                      type: string
                  type: object
                type: array
              conditions:
                description: "The conditions Ready, Reconciling and Stalled follow\
                  \ the kstatus convention. Finished is True once the run has any\
                  \ outcome."
                items:
                  properties:
                    lastTransitionTime:
                      type: string
                      description: As in any Kubernetes condition.
                    message:
                      type: string
                      description: As in any Kubernetes condition.
                    observedGeneration:
                      type: integer
                      description: As in any Kubernetes condition.
                    reason:
                      type: string
                      description: As in any Kubernetes condition.
                    status:
                      type: string
                      description: As in any Kubernetes condition.
                    type:
                      type: string
                      description: As in any Kubernetes condition.
                  type: object
                type: array
              differences:
                description: "What differs between the variants' clusters, or from\
                  \ the baseline's cluster."
                items:
                  type: string
                type: array
              disruptions:
                description: "Each broker that was disrupted, and what the clients\
                  \ saw. It lists up to 24, and the full result has them all."
                items:
                  properties:
                    action:
                      description: What was done.
                      enum:
                      - Add
                      - Freeze
                      - Kill
                      - Restart
                      - RollingRestart
                      type: string
                    after:
                      description: The latency after the recovery.
                      properties:
                        ackLatency:
                          description: The time until the acknowledgement.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        endToEndLatency:
                          description: The time until a consumer had the record.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                      type: object
                    before:
                      description: The latency before the disruption.
                      properties:
                        ackLatency:
                          description: The time until the acknowledgement.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        endToEndLatency:
                          description: The time until a consumer had the record.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                      type: object
                    broker:
                      description: "The broker's ID, if one was disrupted."
                      type: integer
                    consumers:
                      description: "How many consumers of each group were disrupted,\
                        \ if no broker was."
                      type: integer
                    duplicated:
                      description: "The records that were delivered again, summed\
                        \ over groups."
                      type: integer
                    during:
                      description: The latency from the disruption until the recovery.
                      properties:
                        ackLatency:
                          description: The time until the acknowledgement.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        endToEndLatency:
                          description: The time until a consumer had the record.
                          properties:
                            maxMs:
                              description: The highest value.
                              type: number
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                      type: object
                    inSyncSeconds:
                      description: The time until every replica of the run's partitions
                        was in sync. It is absent if that did not happen.
                      type: number
                    lost:
                      description: "The acknowledged records that were lost, summed\
                        \ over groups."
                      type: integer
                    outOfOrder:
                      description: "The records that arrived out of order, summed\
                        \ over groups."
                      type: integer
                    partitionsLed:
                      description: How many of the run's partitions the broker led.
                      type: integer
                    partitionsPaused:
                      description: "How many partitions were without a consumer for\
                        \ some time, summed over groups."
                      type: integer
                    pausedSeconds:
                      description: The longest time for which a partition had records
                        waiting and no consumer read it.
                      type: number
                    peakLagRecords:
                      description: The slowest group's highest lag.
                      type: integer
                    pod:
                      description: The broker's pod.
                      type: string
                    rebalances:
                      description: The most rebalances of any one group.
                      type: integer
                    recoverySeconds:
                      description: The time until latency and lag were back at their
                        earlier level. It is absent if that did not happen.
                      type: number
                    startSeconds:
                      description: "The same time, in seconds after the window opened."
                      type: number
                    startTime:
                      description: When it was done.
                      format: date-time
                      type: string
                    unavailableSeconds:
                      description: The longest time for which a partition had records
                        due and acknowledged none.
                      type: number
                  type: object
                type: array
              history:
                description: "The latest runs, newest first."
                items:
                  properties:
                    baseline:
                      description: "True for the runs that make up the current workload's\
                        \ baseline, which are never pruned."
                      type: boolean
                    baselineReset:
                      description: The value of baseline.reset that it ran with.
                      type: string
                    baselineSince:
                      description: The number of the run in which baseline.reset last
                        changed. No earlier run can be the baseline.
                      type: integer
                    capacityRecordsPerSecond:
                      description: The result of its capacity search.
                      type: number
                    cause:
                      description: Why the run happened.
                      enum:
                      - ClusterChange
                      - Created
                      - Schedule
                      - SpecChanged
                      type: string
                    clusterChanged:
                      description: "True if a broker was restarted or changed during\
                        \ the run, which therefore cannot be a baseline."
                      type: boolean
                    completionTime:
                      description: When the run reached its outcome.
                      format: date-time
                      type: string
                    differences:
                      description: How its cluster differed from that of the run before
                        it.
                      items:
                        type: string
                      type: array
                    id:
                      description: The run's ID.
                      type: string
                    number:
                      description: The run's number.
                      type: integer
                    phase:
                      description: Its outcome.
                      enum:
                      - Cancelled
                      - Error
                      - Failed
                      - Inconclusive
                      - Passed
                      - Pending
                      - Queued
                      - Running
                      - Starting
                      type: string
                    reason:
                      description: The cause of that outcome.
                      type: string
                    resultConfigMap:
                      description: The ConfigMap that holds its full result.
                      type: string
                    results:
                      description: Its main metrics.
                      properties:
                        ackLatency:
                          description: The time from when a record was scheduled until
                            its acknowledgement.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        consume:
                          description: "What the consumers read, summed over groups."
                          properties:
                            bytesPerSecond:
                              description: "The bytes processed per second inside\
                                \ the window, over all groups."
                              type: number
                            recordsPerSecond:
                              description: "The records processed per second inside\
                                \ the window, over all groups."
                              type: number
                          type: object
                        cost:
                          description: The throughput in relation to the price in
                            spec.cost.
                          properties:
                            brokersPerMonth:
                              type: number
                              description: The part of that bill that comes from perHour
                                and perBrokerHour.
                            crossZonePerMonth:
                              type: number
                              description: The part for the traffic between zones.
                            currency:
                              description: The currency given in spec.cost.
                              type: string
                            perGiB:
                              type: number
                              description: "The cost of writing one GiB of records\
                                \ at the measured rate, or at cost.rate."
                            perMonth:
                              type: number
                              description: The whole bill for a month of 730 hours.
                                It is absent if a part that has a price is not known.
                            recordsPerSecondPerHourlyCost:
                              type: number
                              description: "The records per second for each unit of\
                                \ hourly cost. It counts writes, or reads where nothing\
                                \ is written."
                            storagePerMonth:
                              type: number
                              description: The part for storing every replica of the
                                records for cost.retention.
                          type: object
                        disruption:
                          description: "The worst disruption, if there was one."
                          properties:
                            inSyncSeconds:
                              type: number
                              description: The time from a disruption until every
                                replica of the run's partitions was in sync again.
                            pausedSeconds:
                              type: number
                              description: "The longest time, from a disruption of\
                                \ consumers on, for which a partition had records\
                                \ waiting and no consumer read it. In a share group,\
                                \ it is the longest wait of a record."
                            recoverySeconds:
                              type: number
                              description: "The time from a disruption until latency\
                                \ and lag were back at their earlier level, and stayed\
                                \ there."
                            unavailableSeconds:
                              type: number
                              description: "The longest time, from a disruption on,\
                                \ for which a partition had records due and acknowledged\
                                \ none."
                          type: object
                        endToEndLatency:
                          description: The time from when a record was scheduled until
                            it reached a consumer.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        produce:
                          description: What the producers wrote.
                          properties:
                            bytesPerSecond:
                              description: The bytes of those records.
                              type: number
                            recordsPerSecond:
                              description: The records acknowledged per second. It
                                is never more than the producers offered.
                              type: number
                          type: object
                      type: object
                    workload:
                      description: A digest of the spec's workload. Runs with the
                        same digest can be compared.
                      type: string
                  type: object
                type: array
              message:
                description: "One line that says what happened, or what the run waits\
                  \ for."
                type: string
              nextRunTime:
                description: "When the next run is due, if the benchmark has a schedule."
                format: date-time
                type: string
              observedGeneration:
                description: The generation of the spec that this status describes.
                type: integer
              phase:
                description: "The current phase of the run, or its outcome."
                enum:
                - Cancelled
                - Error
                - Failed
                - Inconclusive
                - Passed
                - Pending
                - Queued
                - Running
                - Starting
                type: string
              reason:
                description: "The cause of the phase, in one word. The troubleshooting\
                  \ page lists them all."
                type: string
              results:
                description: "The metrics, merged over all workers. A metric that\
                  \ the run could not measure is absent."
                properties:
                  ackLatency:
                    description: The time from when a record was scheduled to be sent
                      until its acknowledgement. A stall therefore counts against
                      every record that it delays.
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  ackLatencyFromSend:
                    description: "The time from the call to send until the acknowledgement,\
                      \ as kafka-producer-perf-test measures it."
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  backpressure:
                    description: "How often, and for how long, consumer lag paused\
                      \ the producers."
                    properties:
                      pausedSeconds:
                        type: number
                        description: The time for which the producers were paused.
                      pauses:
                        type: integer
                        description: How often lag reached maxLag in the window.
                    type: object
                  brokers:
                    description: "For each metric, the value of the worst broker over\
                      \ the window."
                    properties:
                      ackP99Ms:
                        type: number
                        description: "The 99th percentile of ack latency in the partitions\
                          \ that it led, as the producers measured it."
                      bytesInPerSecond:
                        type: number
                        description: "The bytes per second that it took from all producers,\
                          \ including other applications'."
                      bytesOutPerSecond:
                        type: number
                        description: The bytes per second that it sent to all consumers.
                      cpuCores:
                        type: number
                        description: The CPU cores that the broker's process used.
                      diskBusy:
                        type: number
                        description: The share of the time for which its node's busiest
                          disk had work. It needs the node exporter.
                      diskBytesPerSecond:
                        type: number
                        description: "The bytes read and written per second on its\
                          \ node's disks or, without the node exporter, by its process."
                      diskIops:
                        type: number
                        description: The reads and writes per second on its node's
                          disks. It needs the node exporter.
                      gcShare:
                        type: number
                        description: The share of the time for which it paused to
                          collect garbage.
                      ioWait:
                        type: number
                        description: The share of its node's CPU time that was spent
                          waiting for disks. It needs the node exporter.
                      leaderShare:
                        type: number
                        description: The share of the run's partitions that it led
                          when the step began.
                      networkBytesPerSecond:
                        type: number
                        description: The bytes sent and received per second on its
                          node's busiest interface. It needs the node exporter.
                      networkThreadIdle:
                        type: number
                        description: The share of the time for which the network threads
                          of its busiest listener were idle.
                      produceLocalMs:
                        type: number
                        description: "The mean time that it took to append a produce\
                          \ request to its log, to the nearest millisecond."
                      produceQueueMs:
                        type: number
                        description: "The mean time that a produce request waited\
                          \ for a handler thread, to the nearest millisecond."
                      produceRemoteMs:
                        type: number
                        description: "The mean time that a produce request waited\
                          \ for the followers, to the nearest millisecond."
                      requestHandlerIdle:
                        type: number
                        description: The share of the time for which its request handler
                          threads were idle.
                      underReplicatedPartitions:
                        type: number
                        description: The most under-replicated partitions that it
                          led in any scrape.
                    type: object
                  clock:
                    description: How well the workers' clocks agree.
                    properties:
                      errorMs:
                        type: number
                        description: The largest error that the workers' clocks can
                          have added to an end-to-end latency.
                    type: object
                  commitLatency:
                    description: The time that it takes to commit a transaction.
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  connectLatency:
                    description: "The time from when one of connections.perSecond\
                      \ was due until its first answer, after TCP, TLS and SASL."
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  connections:
                    description: The connections that spec.connections asked for.
                    properties:
                      failed:
                        type: integer
                        description: "The connections that were refused, had no answer\
                          \ within 10 seconds, or were held and then dropped."
                      open:
                        type: integer
                        description: The held connections that were still open when
                          the window closed.
                      perSecond:
                        type: number
                        description: The new connections that got their first answer
                          each second.
                    type: object
                  consume:
                    description: "What the consumers read, summed over groups."
                    properties:
                      bytes:
                        type: integer
                        description: The bytes of those records.
                      bytesPerSecond:
                        type: number
                        description: "The bytes processed per second inside the window,\
                          \ over all groups."
                      joinSeconds:
                        type: number
                        description: "The time that the slowest consumer took to join\
                          \ its group, before the window."
                      rebalances:
                        type: integer
                        description: The most rebalances of any one group after the
                          window opened.
                      records:
                        type: integer
                        description: "The records that were scheduled in the window\
                          \ and were received, counted once per group."
                      recordsPerSecond:
                        type: number
                        description: "The records processed per second inside the\
                          \ window, over all groups."
                    type: object
                  cost:
                    description: "The bill at the prices in spec.cost, and the throughput\
                      \ in relation to it."
                    properties:
                      brokersPerMonth:
                        type: number
                        description: The part of that bill that comes from perHour
                          and perBrokerHour.
                      crossZonePerMonth:
                        type: number
                        description: The part for the traffic between zones.
                      currency:
                        description: The currency given in spec.cost.
                        type: string
                      perGiB:
                        type: number
                        description: "The cost of writing one GiB of records at the\
                          \ measured rate, or at cost.rate."
                      perMonth:
                        type: number
                        description: The whole bill for a month of 730 hours. It is
                          absent if a part that has a price is not known.
                      recordsPerSecondPerHourlyCost:
                        type: number
                        description: "The records per second for each unit of hourly\
                          \ cost. It counts writes, or reads where nothing is written."
                      storagePerMonth:
                        type: number
                        description: The part for storing every replica of the records
                          for cost.retention.
                    type: object
                  crossZone:
                    description: The traffic between zones. It is absent unless the
                      workers' zones and the brokers' racks can be matched.
                    properties:
                      consumeBytesPerSecond:
                        type: number
                        description: The bytes that the consumers got from brokers
                          in another zone.
                      produceBytesPerSecond:
                        type: number
                        description: The bytes that the producers sent to brokers
                          in another zone.
                      replicationBytesPerSecond:
                        type: number
                        description: "The bytes sent to each leader, times its followers\
                          \ in another zone."
                    type: object
                  delivery:
                    description: "What happened to the acknowledged records, summed\
                      \ over groups."
                    properties:
                      duplicated:
                        type: integer
                        description: How often a group received a record that it had
                          already received.
                      lost:
                        type: integer
                        description: "The acknowledged records that a group read past\
                          \ without finding. Compacted topics are not checked, and\
                          \ it is absent with acks=0."
                      outOfOrder:
                        type: integer
                        description: The records that arrived after a later one from
                          the same producer and partition. It is absent for share
                          groups and pipelines.
                      ratio:
                        type: number
                        description: "The share of the acknowledged records that was\
                          \ received, from 0 to 1."
                      redelivered:
                        type: integer
                        description: "How often a share group delivered a record again,\
                          \ after it was released or its lock had expired."
                      unread:
                        type: integer
                        description: The records that a group had not reached when
                          the drain ended.
                    type: object
                  disruption:
                    description: "For each metric, the value of the worst disruption."
                    properties:
                      inSyncSeconds:
                        type: number
                        description: The time from a disruption until every replica
                          of the run's partitions was in sync again.
                      pausedSeconds:
                        type: number
                        description: "The longest time, from a disruption of consumers\
                          \ on, for which a partition had records waiting and no consumer\
                          \ read it. In a share group, it is the longest wait of a\
                          \ record."
                      recoverySeconds:
                        type: number
                        description: "The time from a disruption until latency and\
                          \ lag were back at their earlier level, and stayed there."
                      unavailableSeconds:
                        type: number
                        description: "The longest time, from a disruption on, for\
                          \ which a partition had records due and acknowledged none."
                    type: object
                  endToEndLatency:
                    description: The time from when a record was scheduled to be sent
                      until a consumer starts to process it.
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  lag:
                    description: The acknowledged records that the slowest group has
                      not yet processed.
                    properties:
                      drainRecordsPerSecond:
                        type: number
                        description: "How fast lag fell during drainSeconds. If the\
                          \ consumers did not finish a backlog, it is how fast lag\
                          \ fell during the window."
                      drainSeconds:
                        type: number
                        description: "The time from the peak until the group had caught\
                          \ up. It is absent if the group never fell behind, or did\
                          \ not catch up while the producers were writing."
                      finalRecords:
                        type: integer
                        description: "The slowest group's lag when the window closed.\
                          \ During a run, it is the current lag."
                      peakRecords:
                        type: integer
                        description: The slowest group's highest lag in the window.
                    type: object
                  partial:
                    description: True if the run ended early or a worker's metrics
                      are incomplete.
                    type: boolean
                  produce:
                    description: What the producers wrote.
                    properties:
                      batchesPerSecond:
                        type: number
                        description: The batches sent per second. A request holds
                          at most one for each partition.
                      bytes:
                        type: integer
                        description: The bytes of those records.
                      bytesPerSecond:
                        type: number
                        description: The bytes of those records.
                      compressionRatio:
                        type: number
                        description: "The size of the batches before compression,\
                          \ divided by their size after it."
                      failed:
                        type: integer
                        description: "The records that were refused, timed out, or\
                          \ were still unacknowledged when the drain ended."
                      longestStallMs:
                        type: number
                        description: The longest time for which a partition had sends
                          pending and acknowledged none.
                      rateRatio:
                        type: number
                        description: "The share of their target rate that the producers\
                          \ sustained, from 0 to 1. It is 1 if they were level with\
                          \ their schedule when the window closed. With several workloads,\
                          \ it is the lowest."
                      records:
                        type: integer
                        description: The records that were scheduled in the window
                          and were acknowledged.
                      recordsPerBatch:
                        type: number
                        description: The mean number of records in a batch.
                      recordsPerSecond:
                        type: number
                        description: The records acknowledged per second. It is never
                          more than the producers offered.
                      requestsPerSecond:
                        type: number
                        description: The produce requests sent per second.
                      targetRecordsPerSecond:
                        type: number
                        description: The mean rate that was asked for. It is absent
                          with Unlimited.
                      unsent:
                        type: integer
                        description: The records that were scheduled but never sent.
                      wireBytesPerSecond:
                        type: number
                        description: "The bytes that the producers sent per second,\
                          \ compressed and with Kafka's framing and retries."
                    type: object
                  sendDelay:
                    description: The time from when a record was scheduled until it
                      was given to the producer. The latencies from the due time include
                      it. It is absent with Unlimited.
                    properties:
                      maxMs:
                        type: number
                        description: The highest latency.
                      meanMs:
                        type: number
                        description: The mean.
                      minMs:
                        type: number
                        description: The lowest latency.
                      p50Ms:
                        type: number
                        description: The median.
                      p75Ms:
                        type: number
                        description: The 75th percentile.
                      p90Ms:
                        type: number
                        description: The 90th percentile.
                      p95Ms:
                        type: number
                        description: The 95th percentile.
                      p995Ms:
                        type: number
                        description: The 99.5th percentile.
                      p9999Ms:
                        type: number
                        description: The 99.99th percentile.
                      p999Ms:
                        type: number
                        description: The 99.9th percentile.
                      p99Ms:
                        type: number
                        description: The 99th percentile.
                      stdDevMs:
                        type: number
                        description: The standard deviation.
                    type: object
                  window:
                    description: The measurement window.
                    properties:
                      endTime:
                        description: When the window closed.
                        format: date-time
                        type: string
                      seconds:
                        type: number
                        description: The length of the window.
                      startTime:
                        description: "When the window opened, by worker 0's clock."
                        format: date-time
                        type: string
                    type: object
                type: object
              run:
                description: The current or latest run.
                properties:
                  cause:
                    description: Why the run happened.
                    enum:
                    - ClusterChange
                    - Created
                    - Schedule
                    - SpecChanged
                    type: string
                  completionTime:
                    description: When the run reached its outcome.
                    format: date-time
                    type: string
                  concurrencyKey:
                    description: "A digest of the key that identifies each of the\
                      \ run's Kafka clusters in the queue, with commas between."
                    type: string
                  ending:
                    description: The outcome that the run will have once its workers
                      have stopped.
                    properties:
                      message:
                        description: "Its cause, in one line."
                        type: string
                      phase:
                        description: The outcome.
                        enum:
                        - Cancelled
                        - Error
                        - Failed
                        - Inconclusive
                        - Passed
                        - Pending
                        - Queued
                        - Running
                        - Starting
                        type: string
                      reason:
                        description: "Its cause, in one word."
                        type: string
                    type: object
                  id:
                    description: "The run's unique ID, which is part of the names\
                      \ of its Jobs, ConfigMaps, topics and groups."
                    type: string
                  kafkaObjects:
                    description: "The run's own topics and groups, until they are\
                      \ known to be deleted."
                    properties:
                      groups:
                        description: "The consumer group names, in the same form as\
                          \ the topic names."
                        items:
                          type: string
                        type: array
                      subjects:
                        description: "The subjects in the schema registry, in the\
                          \ same form as the topic names."
                        items:
                          type: string
                        type: array
                      topics:
                        description: "The topic names. name-{0..9} stands for ten\
                          \ names."
                        items:
                          type: string
                        type: array
                    type: object
                  number:
                    description: The run's number. The runs of a resource are numbered
                      from 1.
                    type: integer
                  protocol:
                    description: The version of the protocol that its workers speak.
                      It is absent until they are launched.
                    type: integer
                  queue:
                    description: The run's place against the runs of other namespaces.
                    properties:
                      clusterId:
                        description: A digest of the ID of each Kafka cluster that
                          this benchmark's workers last reached.
                        type: string
                      connected:
                        description: True once this run's workers have reached Kafka
                          and have their turn. Only then do other namespaces' runs
                          wait for it to end.
                        type: boolean
                      graceTime:
                        description: Since when it has waited only for other namespaces'
                          runs that have not reached Kafka.
                        format: date-time
                        type: string
                    type: object
                  resultConfigMap:
                    description: The ConfigMap that holds the full result.
                    type: string
                  silence:
                    description: A worker whose report is overdue.
                    properties:
                      lastReport:
                        description: "When it last reported, by its own clock."
                        format: date-time
                        type: string
                      noticed:
                        description: When the operator found the report overdue.
                        format: date-time
                        type: string
                      worker:
                        description: The worker's index.
                        type: integer
                    type: object
                  specHash:
                    description: A digest of the spec that the run was started from.
                    type: string
                  stage:
                    description: The operator's progress through the run.
                    enum:
                    - CleaningUp
                    - Done
                    - Launching
                    - Queued
                    - Releasing
                    - Settling
                    - Stopping
                    - Working
                    type: string
                  stageTime:
                    description: When that stage began. Deadlines count from here.
                    format: date-time
                    type: string
                  startTime:
                    description: When the run was started.
                    format: date-time
                    type: string
                  variant:
                    description: The variant in whose cluster kafkaObjects are.
                    type: string
                  watch:
                    description: "The brokers that the run is for, with kafka.strimzi\
                      \ or kafka.brokerPods."
                    properties:
                      calmTime:
                        description: Since when no change has been under way. It is
                          absent during one.
                        format: date-time
                        type: string
                      revision:
                        description: A digest of the resources that define the brokers
                          of all the run's clusters.
                        type: string
                    type: object
                  workers:
                    description: How many workers the run has.
                    type: integer
                type: object
              spread:
                description: "How much the main metrics vary between repeats, if spec.repeat\
                  \ is set."
                items:
                  properties:
                    max:
                      description: The highest value.
                      type: number
                    mean:
                      description: The mean over repeats.
                      type: number
                    metric:
                      description: The metric's path.
                      type: string
                    min:
                      description: The lowest value.
                      type: number
                    repeats:
                      description: How many repeats measured it.
                      type: integer
                    stdDev:
                      description: The sample standard deviation.
                      type: number
                  type: object
                type: array
              steps:
                description: "Each finished step of a sweep, search or repeat."
                items:
                  properties:
                    message:
                      description: "Why the step did not pass or, if it passed, what\
                        \ it did not reach or check."
                      type: string
                    name:
                      description: "The parameters, in one line."
                      type: string
                    parameters:
                      additionalProperties:
                        type: string
                      description: "The swept values, and the rate of a search or\
                        \ the number of a repeat."
                      type: object
                    phase:
                      description: Its outcome.
                      enum:
                      - Cancelled
                      - Error
                      - Failed
                      - Inconclusive
                      - Passed
                      - Pending
                      - Queued
                      - Running
                      - Starting
                      type: string
                    results:
                      description: Its main metrics.
                      properties:
                        ackLatency:
                          description: The time from when a record was scheduled until
                            its acknowledgement.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        consume:
                          description: "What the consumers read, summed over groups."
                          properties:
                            bytesPerSecond:
                              description: "The bytes processed per second inside\
                                \ the window, over all groups."
                              type: number
                            recordsPerSecond:
                              description: "The records processed per second inside\
                                \ the window, over all groups."
                              type: number
                          type: object
                        cost:
                          description: The throughput in relation to the price in
                            spec.cost.
                          properties:
                            brokersPerMonth:
                              type: number
                              description: The part of that bill that comes from perHour
                                and perBrokerHour.
                            crossZonePerMonth:
                              type: number
                              description: The part for the traffic between zones.
                            currency:
                              description: The currency given in spec.cost.
                              type: string
                            perGiB:
                              type: number
                              description: "The cost of writing one GiB of records\
                                \ at the measured rate, or at cost.rate."
                            perMonth:
                              type: number
                              description: The whole bill for a month of 730 hours.
                                It is absent if a part that has a price is not known.
                            recordsPerSecondPerHourlyCost:
                              type: number
                              description: "The records per second for each unit of\
                                \ hourly cost. It counts writes, or reads where nothing\
                                \ is written."
                            storagePerMonth:
                              type: number
                              description: The part for storing every replica of the
                                records for cost.retention.
                          type: object
                        disruption:
                          description: "The worst disruption, if there was one."
                          properties:
                            inSyncSeconds:
                              type: number
                              description: The time from a disruption until every
                                replica of the run's partitions was in sync again.
                            pausedSeconds:
                              type: number
                              description: "The longest time, from a disruption of\
                                \ consumers on, for which a partition had records\
                                \ waiting and no consumer read it. In a share group,\
                                \ it is the longest wait of a record."
                            recoverySeconds:
                              type: number
                              description: "The time from a disruption until latency\
                                \ and lag were back at their earlier level, and stayed\
                                \ there."
                            unavailableSeconds:
                              type: number
                              description: "The longest time, from a disruption on,\
                                \ for which a partition had records due and acknowledged\
                                \ none."
                          type: object
                        endToEndLatency:
                          description: The time from when a record was scheduled until
                            it reached a consumer.
                          properties:
                            p50Ms:
                              description: The median.
                              type: number
                            p99Ms:
                              description: The 99th percentile.
                              type: number
                          type: object
                        produce:
                          description: What the producers wrote.
                          properties:
                            bytesPerSecond:
                              description: The bytes of those records.
                              type: number
                            recordsPerSecond:
                              description: The records acknowledged per second. It
                                is never more than the producers offered.
                              type: number
                          type: object
                      type: object
                    warnings:
                      description: The reasons of its warnings. The full result has
                        their messages.
                      items:
                        type: string
                      type: array
                  type: object
                type: array
              stepsOmitted:
                description: How many steps are left out to keep the status small.
                  The full result has them all.
                type: integer
              summary:
                description: The text of the columns of kubectl get. It is updated
                  during the run.
                properties:
                  ackP99:
                    description: The 99th percentile of acknowledgement latency.
                    type: string
                  consume:
                    description: "The records and bytes read per second, over all\
                      \ groups."
                    type: string
                  endToEndP99:
                    description: The 99th percentile of end-to-end latency.
                    type: string
                  produce:
                    description: The records and bytes written per second.
                    type: string
                  progress:
                    description: "How many workers are ready, or how much of the window\
                      \ has passed."
                    type: string
                type: object
              thresholds:
                description: Each threshold and its outcome.
                items:
                  properties:
                    high:
                      description: The high end of that interval.
                      type: number
                    limit:
                      description: "The calculated limit, for a threshold that uses\
                        \ the baseline, a variant or a percentage of records."
                      type: number
                    low:
                      description: "The low end of the 95% confidence interval of\
                        \ the measured value, given that reference."
                      type: number
                    measured:
                      description: The metric's value. It is absent if the run could
                        not measure it.
                      type: number
                    outcome:
                      description: "Whether the threshold was met. It is Skipped if\
                        \ it needs a baseline and there is none, which passes only\
                        \ in the run that creates the baseline. It is Undecided if\
                        \ noise hides the answer."
                      enum:
                      - Failed
                      - Passed
                      - Skipped
                      - Undecided
                      type: string
                    reference:
                      description: "The value of the baseline, or of the variant that\
                        \ it is compared with."
                      type: number
                    rule:
                      description: "The threshold as written in the spec, or one that\
                        \ applies by default."
                      type: string
                    variant:
                      description: "The candidate that it is about, if the run has\
                        \ several."
                      type: string
                  type: object
                type: array
              warnings:
                description: "What was seen, its likely cause and what to change."
                items:
                  properties:
                    message:
                      description: "What was seen, its likely cause and what to change."
                      type: string
                    reason:
                      description: "The kind of warning, in one word."
                      type: string
                  type: object
                type: array
              workloads:
                description: The metrics of each of spec.workloads. The totals are
                  in results.
                items:
                  properties:
                    name:
                      description: The workload's name.
                      type: string
                    results:
                      description: "Its metrics, over its own part of the window.\
                        \ A status that would be too large leaves some out, and the\
                        \ full result has them all."
                      properties:
                        ackLatency:
                          description: The time from when a record was scheduled to
                            be sent until its acknowledgement. A stall therefore counts
                            against every record that it delays.
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        ackLatencyFromSend:
                          description: "The time from the call to send until the acknowledgement,\
                            \ as kafka-producer-perf-test measures it."
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        backpressure:
                          description: "How often, and for how long, consumer lag\
                            \ paused the producers."
                          properties:
                            pausedSeconds:
                              type: number
                              description: The time for which the producers were paused.
                            pauses:
                              type: integer
                              description: How often lag reached maxLag in the window.
                          type: object
                        brokers:
                          description: "For each metric, the value of the worst broker\
                            \ over the window."
                          properties:
                            ackP99Ms:
                              type: number
                              description: "The 99th percentile of ack latency in\
                                \ the partitions that it led, as the producers measured\
                                \ it."
                            bytesInPerSecond:
                              type: number
                              description: "The bytes per second that it took from\
                                \ all producers, including other applications'."
                            bytesOutPerSecond:
                              type: number
                              description: The bytes per second that it sent to all
                                consumers.
                            cpuCores:
                              type: number
                              description: The CPU cores that the broker's process
                                used.
                            diskBusy:
                              type: number
                              description: The share of the time for which its node's
                                busiest disk had work. It needs the node exporter.
                            diskBytesPerSecond:
                              type: number
                              description: "The bytes read and written per second\
                                \ on its node's disks or, without the node exporter,\
                                \ by its process."
                            diskIops:
                              type: number
                              description: The reads and writes per second on its
                                node's disks. It needs the node exporter.
                            gcShare:
                              type: number
                              description: The share of the time for which it paused
                                to collect garbage.
                            ioWait:
                              type: number
                              description: The share of its node's CPU time that was
                                spent waiting for disks. It needs the node exporter.
                            leaderShare:
                              type: number
                              description: The share of the run's partitions that
                                it led when the step began.
                            networkBytesPerSecond:
                              type: number
                              description: The bytes sent and received per second
                                on its node's busiest interface. It needs the node
                                exporter.
                            networkThreadIdle:
                              type: number
                              description: The share of the time for which the network
                                threads of its busiest listener were idle.
                            produceLocalMs:
                              type: number
                              description: "The mean time that it took to append a\
                                \ produce request to its log, to the nearest millisecond."
                            produceQueueMs:
                              type: number
                              description: "The mean time that a produce request waited\
                                \ for a handler thread, to the nearest millisecond."
                            produceRemoteMs:
                              type: number
                              description: "The mean time that a produce request waited\
                                \ for the followers, to the nearest millisecond."
                            requestHandlerIdle:
                              type: number
                              description: The share of the time for which its request
                                handler threads were idle.
                            underReplicatedPartitions:
                              type: number
                              description: The most under-replicated partitions that
                                it led in any scrape.
                          type: object
                        clock:
                          description: How well the workers' clocks agree.
                          properties:
                            errorMs:
                              type: number
                              description: The largest error that the workers' clocks
                                can have added to an end-to-end latency.
                          type: object
                        commitLatency:
                          description: The time that it takes to commit a transaction.
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        connectLatency:
                          description: "The time from when one of connections.perSecond\
                            \ was due until its first answer, after TCP, TLS and SASL."
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        connections:
                          description: The connections that spec.connections asked
                            for.
                          properties:
                            failed:
                              type: integer
                              description: "The connections that were refused, had\
                                \ no answer within 10 seconds, or were held and then\
                                \ dropped."
                            open:
                              type: integer
                              description: The held connections that were still open
                                when the window closed.
                            perSecond:
                              type: number
                              description: The new connections that got their first
                                answer each second.
                          type: object
                        consume:
                          description: "What the consumers read, summed over groups."
                          properties:
                            bytes:
                              type: integer
                              description: The bytes of those records.
                            bytesPerSecond:
                              type: number
                              description: "The bytes processed per second inside\
                                \ the window, over all groups."
                            joinSeconds:
                              type: number
                              description: "The time that the slowest consumer took\
                                \ to join its group, before the window."
                            rebalances:
                              type: integer
                              description: The most rebalances of any one group after
                                the window opened.
                            records:
                              type: integer
                              description: "The records that were scheduled in the\
                                \ window and were received, counted once per group."
                            recordsPerSecond:
                              type: number
                              description: "The records processed per second inside\
                                \ the window, over all groups."
                          type: object
                        cost:
                          description: "The bill at the prices in spec.cost, and the\
                            \ throughput in relation to it."
                          properties:
                            brokersPerMonth:
                              type: number
                              description: The part of that bill that comes from perHour
                                and perBrokerHour.
                            crossZonePerMonth:
                              type: number
                              description: The part for the traffic between zones.
                            currency:
                              description: The currency given in spec.cost.
                              type: string
                            perGiB:
                              type: number
                              description: "The cost of writing one GiB of records\
                                \ at the measured rate, or at cost.rate."
                            perMonth:
                              type: number
                              description: The whole bill for a month of 730 hours.
                                It is absent if a part that has a price is not known.
                            recordsPerSecondPerHourlyCost:
                              type: number
                              description: "The records per second for each unit of\
                                \ hourly cost. It counts writes, or reads where nothing\
                                \ is written."
                            storagePerMonth:
                              type: number
                              description: The part for storing every replica of the
                                records for cost.retention.
                          type: object
                        crossZone:
                          description: The traffic between zones. It is absent unless
                            the workers' zones and the brokers' racks can be matched.
                          properties:
                            consumeBytesPerSecond:
                              type: number
                              description: The bytes that the consumers got from brokers
                                in another zone.
                            produceBytesPerSecond:
                              type: number
                              description: The bytes that the producers sent to brokers
                                in another zone.
                            replicationBytesPerSecond:
                              type: number
                              description: "The bytes sent to each leader, times its\
                                \ followers in another zone."
                          type: object
                        delivery:
                          description: "What happened to the acknowledged records,\
                            \ summed over groups."
                          properties:
                            duplicated:
                              type: integer
                              description: How often a group received a record that
                                it had already received.
                            lost:
                              type: integer
                              description: "The acknowledged records that a group\
                                \ read past without finding. Compacted topics are\
                                \ not checked, and it is absent with acks=0."
                            outOfOrder:
                              type: integer
                              description: The records that arrived after a later
                                one from the same producer and partition. It is absent
                                for share groups and pipelines.
                            ratio:
                              type: number
                              description: "The share of the acknowledged records\
                                \ that was received, from 0 to 1."
                            redelivered:
                              type: integer
                              description: "How often a share group delivered a record\
                                \ again, after it was released or its lock had expired."
                            unread:
                              type: integer
                              description: The records that a group had not reached
                                when the drain ended.
                          type: object
                        disruption:
                          description: "For each metric, the value of the worst disruption."
                          properties:
                            inSyncSeconds:
                              type: number
                              description: The time from a disruption until every
                                replica of the run's partitions was in sync again.
                            pausedSeconds:
                              type: number
                              description: "The longest time, from a disruption of\
                                \ consumers on, for which a partition had records\
                                \ waiting and no consumer read it. In a share group,\
                                \ it is the longest wait of a record."
                            recoverySeconds:
                              type: number
                              description: "The time from a disruption until latency\
                                \ and lag were back at their earlier level, and stayed\
                                \ there."
                            unavailableSeconds:
                              type: number
                              description: "The longest time, from a disruption on,\
                                \ for which a partition had records due and acknowledged\
                                \ none."
                          type: object
                        endToEndLatency:
                          description: The time from when a record was scheduled to
                            be sent until a consumer starts to process it.
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        lag:
                          description: The acknowledged records that the slowest group
                            has not yet processed.
                          properties:
                            drainRecordsPerSecond:
                              type: number
                              description: "How fast lag fell during drainSeconds.\
                                \ If the consumers did not finish a backlog, it is\
                                \ how fast lag fell during the window."
                            drainSeconds:
                              type: number
                              description: "The time from the peak until the group\
                                \ had caught up. It is absent if the group never fell\
                                \ behind, or did not catch up while the producers\
                                \ were writing."
                            finalRecords:
                              type: integer
                              description: "The slowest group's lag when the window\
                                \ closed. During a run, it is the current lag."
                            peakRecords:
                              type: integer
                              description: The slowest group's highest lag in the
                                window.
                          type: object
                        partial:
                          description: True if the run ended early or a worker's metrics
                            are incomplete.
                          type: boolean
                        produce:
                          description: What the producers wrote.
                          properties:
                            batchesPerSecond:
                              type: number
                              description: The batches sent per second. A request
                                holds at most one for each partition.
                            bytes:
                              type: integer
                              description: The bytes of those records.
                            bytesPerSecond:
                              type: number
                              description: The bytes of those records.
                            compressionRatio:
                              type: number
                              description: "The size of the batches before compression,\
                                \ divided by their size after it."
                            failed:
                              type: integer
                              description: "The records that were refused, timed out,\
                                \ or were still unacknowledged when the drain ended."
                            longestStallMs:
                              type: number
                              description: The longest time for which a partition
                                had sends pending and acknowledged none.
                            rateRatio:
                              type: number
                              description: "The share of their target rate that the\
                                \ producers sustained, from 0 to 1. It is 1 if they\
                                \ were level with their schedule when the window closed.\
                                \ With several workloads, it is the lowest."
                            records:
                              type: integer
                              description: The records that were scheduled in the
                                window and were acknowledged.
                            recordsPerBatch:
                              type: number
                              description: The mean number of records in a batch.
                            recordsPerSecond:
                              type: number
                              description: The records acknowledged per second. It
                                is never more than the producers offered.
                            requestsPerSecond:
                              type: number
                              description: The produce requests sent per second.
                            targetRecordsPerSecond:
                              type: number
                              description: The mean rate that was asked for. It is
                                absent with Unlimited.
                            unsent:
                              type: integer
                              description: The records that were scheduled but never
                                sent.
                            wireBytesPerSecond:
                              type: number
                              description: "The bytes that the producers sent per\
                                \ second, compressed and with Kafka's framing and\
                                \ retries."
                          type: object
                        sendDelay:
                          description: The time from when a record was scheduled until
                            it was given to the producer. The latencies from the due
                            time include it. It is absent with Unlimited.
                          properties:
                            maxMs:
                              type: number
                              description: The highest latency.
                            meanMs:
                              type: number
                              description: The mean.
                            minMs:
                              type: number
                              description: The lowest latency.
                            p50Ms:
                              type: number
                              description: The median.
                            p75Ms:
                              type: number
                              description: The 75th percentile.
                            p90Ms:
                              type: number
                              description: The 90th percentile.
                            p95Ms:
                              type: number
                              description: The 95th percentile.
                            p995Ms:
                              type: number
                              description: The 99.5th percentile.
                            p9999Ms:
                              type: number
                              description: The 99.99th percentile.
                            p999Ms:
                              type: number
                              description: The 99.9th percentile.
                            p99Ms:
                              type: number
                              description: The 99th percentile.
                            stdDevMs:
                              type: number
                              description: The standard deviation.
                          type: object
                        window:
                          description: The measurement window.
                          properties:
                            endTime:
                              description: When the window closed.
                              format: date-time
                              type: string
                            seconds:
                              type: number
                              description: The length of the window.
                            startTime:
                              description: "When the window opened, by worker 0's\
                                \ clock."
                              format: date-time
                              type: string
                          type: object
                      type: object
                  type: object
                type: array
            type: object
        required:
        - spec
        type: object
        description: A benchmark of an Apache Kafka cluster. It runs once for each
          change to its spec.
    served: true
    storage: true
    subresources:
      status: {}
