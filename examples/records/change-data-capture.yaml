# How well do change events from a database compress, and what does each codec do to their latency?
# Add `registry: {url: ...}` under avro to send them in Confluent's wire format.
apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  name: change-data-capture
spec:
  kafka:
    bootstrapServers: kafkabench-demo.kafkabench:9092
  records:
    keys: {distribution: Zipf, count: 100000, size: 16}
    avro:
      schema: |
        {"type": "record", "name": "Change", "namespace": "shop.orders", "fields": [
          {"name": "before", "default": null, "type": ["null",
            {"type": "record", "name": "Order", "fields": [
              {"name": "id", "type": {"type": "string", "logicalType": "uuid"}},
              {"name": "customer_id", "type": "long"},
              {"name": "state", "type": {"type": "enum", "name": "State", "symbols": ["PLACED", "PAID", "SHIPPED", "RETURNED"]}},
              {"name": "total", "type": {"type": "bytes", "logicalType": "decimal", "precision": 10, "scale": 2}},
              {"name": "due", "type": {"type": "int", "logicalType": "date"}},
              {"name": "lines", "type": {"type": "array", "items":
                {"type": "record", "name": "Line", "fields": [
                  {"name": "product", "type": "string"},
                  {"name": "quantity", "type": "int"}]}}},
              {"name": "labels", "type": {"type": "map", "values": "string"}},
              {"name": "note", "type": ["null", "string"], "default": null}]}]},
          {"name": "after", "type": ["null", "Order"], "default": null},
          {"name": "source", "type": {"type": "record", "name": "Source", "fields": [
            {"name": "table", "type": {"type": "enum", "name": "Table", "symbols": ["orders"]}},
            {"name": "transaction_id", "type": "long"},
            {"name": "snapshot", "type": "boolean"}]}},
          {"name": "op", "type": {"type": "enum", "name": "Operation", "symbols": ["u", "c", "d", "r"]}},
          {"name": "ts_ms", "type": {"type": "long", "logicalType": "timestamp-millis"}}]}
  producers:
    rate: 5000
    config: {linger.ms: 20}
  sweep:
    - {field: producers.config.compression.type, values: [none, lz4, zstd]}
  thresholds:
    - endToEndLatency.p99Ms < 200ms
