# How do replication, acks, consumers and the records' content change what three brokers can take?
# This follows LinkedIn's "2 million writes per second" benchmark, adapted to Kubernetes with 16 pods.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: linkedin
spec:
  kafka:
    bootstrapServers: my-cluster-kafka-bootstrap:9092
  topic: {partitions: 6, replicationFactor: 3}
  records: {size: 100}
  producers:
    rate: Unlimited
    records: 800000000
    config: {acks: 1, batch.size: 8196, buffer.memory: 67108864}
  consumers: {groups: 0}
  warmup: 0s
  variants:
    - {name: async-replication}
    - {name: no-replication, set: {topic.replicationFactor: 1}}
    - {name: sync-replication, set: {producers.config.acks: all}}
    - {name: random-file, set: {records: {file: {configMap: random-records, key: records.txt}}}}
    - {name: with-consumers, set: {consumers: {groups: 16, perGroup: 1}}}
    - name: only-consumers
      set:
        producers: {config: {acks: 1, batch.size: 8196, buffer.memory: 67108864}}
        consumers: {groups: 16, perGroup: 1}
        backlog: {records: 50000000}
  limits: {maxBytes: 80GiB}
  workers: {count: 16, antiAffinity: Preferred}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: random-records
data:
  records.txt: |
    xm5pKcvUWxN0gpGY4Y+SIyCtyVomRKWyXmwCr71NVzNn2RYfwHCWIlFdcf2/WEt03hHPn3A8IS06d3tTJJm5wAvsbN70omMpMUIx
    I6muICda1SSAPFhyyylv313FXGQy0e7jnslQF2GYaNmXT7b4AbdrG2aarJ3MWmISckxM/fywzuh2TlZpQ/irW4nm+UExNBVJsjND
    yc0hU5bNI8etUQquBAJz4Ngv86LkAvVKVEJ44BV60yJilLyv0PR0xySAYsHSc6axZjitR8i5qv7ipb6cIn4ww6cMwiUiggDUiJLq
    eTTM9hW+T5qxwM1bCMlfpuWffSslVQUL8TMfzq/kZ/zFhImCftDRni7rxauRQ7ov3hxRzRV+5TGgkmoMIpeCbinba7m9AaHRcnNI
    d7gequ/JlZWQ7bhPInyApP438KtYdBOpDCJ8a5/GrLO9qa9fOgfSVc72xloKYzeZR8wkoQwRvdJs8AO/Am9Brk7z86XO3tyvQhte
    7BRFsPgNjoX4vWFrFbecrMa5H32F9Dip5/cEeScUPNZulhBz6tEjA8nvp46r/GJGXqEuinv53XQTZtHMuZ6OAB1udXT143/9XNvq
    ADutlPBulKhcRtJ1iTvRgTrH7l26ObDOIUqm69xsF5PZycfaMTeGYD0hZWIGnsVY0eURUxENWJ6vjGr4dHDdHNYc6sErKCUOJP0I
    /m5vXZ6H5JZfv7rNEeIPNYI7UTZ0cJXO4RbkJSJr2Ni+AeUQ1pbhZdBXJ938uzSwl2WayBp64W4A1A6YupNySODr2kTlsD9dHEkY
