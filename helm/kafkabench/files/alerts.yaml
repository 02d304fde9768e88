groups:
  - name: kafkabench
    rules:
      - alert: KafkaBenchmarkDidNotPass
        expr: max by (benchmark_namespace, benchmark, phase) (kafkabench_phase{phase=~"Failed|Inconclusive|Error"}) == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.benchmark }} ended {{ $labels.phase }}"
          description: "To see why, run: kubectl describe kafkabenchmark -n {{ $labels.benchmark_namespace }} {{ $labels.benchmark }}"
      - alert: KafkaBenchmarkMissedItsSchedule
        expr: >-
          (max by (benchmark_namespace, benchmark) (kafkabench_next_run_timestamp_seconds) < time()
            or max by (benchmark_namespace, benchmark) (kafkabench_next_run_timestamp_seconds)
              and on (benchmark_namespace, benchmark) kafkabench_phase{phase=~"Pending|Queued"})
          unless on (benchmark_namespace, benchmark) kafkabench_phase{phase="Running"}
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "A scheduled run of {{ $labels.benchmark }} is an hour late"
          description: "To see what it waits for, run: kubectl describe kafkabenchmark -n {{ $labels.benchmark_namespace }} {{ $labels.benchmark }}"
      - alert: KafkaBenchmarkLeftSomethingInKafka
        expr: max by (benchmark_namespace, benchmark) (kafkabench_clean_up_incomplete) == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.benchmark }} could not delete its topics or groups"
          description: "For their names, run: kubectl describe kafkabenchmark -n {{ $labels.benchmark_namespace }} {{ $labels.benchmark }}"
      - alert: KafkabenchHasNoLeader
        expr: absent(kafkabench_leader{namespace="RELEASE_NAMESPACE"} == 1)
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: No kafkabench operator is running benchmarks
          description: "To see why, run: kubectl logs -n RELEASE_NAMESPACE -l app.kubernetes.io/component=operator"
