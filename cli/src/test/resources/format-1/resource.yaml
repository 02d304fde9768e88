apiVersion: kafkabench.io/v1alpha1
kind: KafkaBenchmark
metadata:
  annotations:
    kubectl.kubernetes.io/last-applied-configuration: |
      {"apiVersion":"kafkabench.io/v1alpha1","kind":"KafkaBenchmark","metadata":{"annotations":{},"name":"quickstart","namespace":"default"},"spec":{"duration":"10s","kafka":{"bootstrapServers":"10.77.0.1:9092"},"producers":{"rate":1000},"records":{"size":512},"thresholds":["produce.recordsPerSecond \u003e= 900","endToEndLatency.p99Ms \u003c 2000"],"topic":{"partitions":3},"warmup":"5s"}}
  creationTimestamp: "2026-12-21T16:52:38Z"
  generation: 1
  name: quickstart
  namespace: default
  resourceVersion: "4403"
  uid: 318b81d1-2974-41bf-a025-f6a6ec3f7f2b
spec:
  duration: 10s
  kafka:
    bootstrapServers: 10.77.0.1:9092
  producers:
    rate: 1000
  records:
    size: 512
  thresholds:
  - produce.recordsPerSecond >= 900
  - endToEndLatency.p99Ms < 2000
  topic:
    partitions: 3
  warmup: 5s
status:
  conditions:
  - lastTransitionTime: "2026-12-21T16:53:19Z"
    message: All 4 thresholds hold
    observedGeneration: 1
    reason: ThresholdsMet
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-21T16:53:19Z"
    message: All 4 thresholds hold
    observedGeneration: 1
    reason: ThresholdsMet
    status: "False"
    type: Reconciling
  - lastTransitionTime: "2026-12-21T16:52:50Z"
    message: All 4 thresholds hold
    observedGeneration: 1
    reason: ThresholdsMet
    status: "False"
    type: Stalled
  - lastTransitionTime: "2026-12-21T16:53:19Z"
    message: All 4 thresholds hold
    observedGeneration: 1
    reason: ThresholdsMet
    status: "True"
    type: Finished
  history:
  - baseline: true
    completionTime: "2026-12-21T16:53:19.798Z"
    id: 25beb48c7c
    number: 1
    phase: Passed
    reason: ThresholdsMet
    resultConfigMap: quickstart-25beb48c7c-result
    results:
      ackLatency:
        p50Ms: 9.455
        p99Ms: 99.199
      consume:
        bytesPerSecond: 511692.8
        recordsPerSecond: 999.4
      endToEndLatency:
        p50Ms: 12.175
        p99Ms: 116.159
      produce:
        bytesPerSecond: 511692.8
        recordsPerSecond: 999.4
    workload: 68c3689f2359f892
  message: All 4 thresholds hold
  observedGeneration: 1
  phase: Passed
  reason: ThresholdsMet
  results:
    ackLatency:
      maxMs: 165.887
      meanMs: 14.315
      minMs: 0.845
      p50Ms: 9.455
      p75Ms: 14.751
      p90Ms: 24.143
      p95Ms: 43.775
      p995Ms: 136.447
      p9999Ms: 164.863
      p999Ms: 158.975
      p99Ms: 99.199
      stdDevMs: 18.075
    ackLatencyFromSend:
      maxMs: 152.319
      meanMs: 12.694
      minMs: 0.776
      p50Ms: 8.871
      p75Ms: 13.807
      p90Ms: 22.639
      p95Ms: 35.967
      p995Ms: 93.695
      p9999Ms: 152.319
      p999Ms: 152.319
      p99Ms: 80.319
      stdDevMs: 14.037
    clock:
      errorMs: 0
    consume:
      bytes: 5120000
      bytesPerSecond: 511692.8
      joinSeconds: 0.453
      records: 10000
      recordsPerSecond: 999.4
    delivery:
      duplicated: 0
      lost: 0
      outOfOrder: 0
      ratio: 1
      unread: 0
    endToEndLatency:
      maxMs: 176.127
      meanMs: 17.769
      minMs: 1.233
      p50Ms: 12.175
      p75Ms: 19.535
      p90Ms: 32.127
      p95Ms: 52.479
      p995Ms: 147.967
      p9999Ms: 175.103
      p999Ms: 167.935
      p99Ms: 116.159
      stdDevMs: 19.991
    lag:
      finalRecords: 0
      peakRecords: 32
    partial: false
    produce:
      bytes: 5120000
      bytesPerSecond: 511692.8
      compressionRatio: 1
      failed: 0
      longestStallMs: 152.227
      records: 10000
      recordsPerSecond: 999.4
      targetRecordsPerSecond: 1000
      unsent: 0
      wireBytesPerSecond: 540955
    window:
      endTime: "2026-12-21T16:53:19.143Z"
      seconds: 10
      startTime: "2026-12-21T16:53:09.143Z"
  run:
    completionTime: "2026-12-21T16:53:19.798Z"
    concurrencyKey: 61259c18dfb00116
    id: 25beb48c7c
    number: 1
    resultConfigMap: quickstart-25beb48c7c-result
    specHash: e71a7032abeded75
    stage: Done
    stageTime: "2026-12-21T16:53:21.145Z"
    startTime: "2026-12-21T16:52:50.168Z"
    workers: 1
  summary:
    ackP99: 99.2ms
    consume: 999/s (500KiB/s)
    endToEndP99: 116ms
    produce: 999/s (500KiB/s)
    progress: 100%
  thresholds:
  - measured: 999.4
    outcome: Passed
    rule: produce.recordsPerSecond >= 900
  - measured: 116.159
    outcome: Passed
    rule: endToEndLatency.p99Ms < 2000
  - measured: 0
    outcome: Passed
    rule: produce.failed <= 0
  - measured: 0
    outcome: Passed
    rule: delivery.lost <= 0
