replicationFactor: 3
reset: true
topicConfig: min.insync.replicas=2
commonConfig: |
  bootstrap.servers=kafka.example:9093
  security.protocol=SASL_SSL
  sasl.jaas.config=a.LoginModule required username="u" \
    password="MARKER";
producerConfig: acks=all
consumerConfig: auto.offset.reset=earliest
