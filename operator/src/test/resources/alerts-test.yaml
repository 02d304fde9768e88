# The input of "promtool test rules". Each alert has a benchmark that must raise it, and one that must not.
rule_files: [../../../../helm/kafkabench/files/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'kafkabench_phase{benchmark_namespace="a", benchmark="red", phase="Failed"}', values: 1x200}
      - {series: 'kafkabench_phase{benchmark_namespace="a", benchmark="green", phase="Passed"}', values: 1x200}
      - {series: 'kafkabench_phase{benchmark_namespace="a", benchmark="long", phase="Running"}', values: 1x200}
      - {series: 'kafkabench_phase{benchmark_namespace="a", benchmark="stuck", phase="Queued"}', values: 1x200}
      - {series: 'kafkabench_phase{benchmark_namespace="a", benchmark="unscheduled", phase="Queued"}', values: 1x200}
      - {series: 'kafkabench_next_run_timestamp_seconds{benchmark_namespace="a", benchmark="red"}', values: 600x200}
      - {series: 'kafkabench_next_run_timestamp_seconds{benchmark_namespace="a", benchmark="green"}', values: 86400x200}
      - {series: 'kafkabench_next_run_timestamp_seconds{benchmark_namespace="a", benchmark="long"}', values: 600x200}
      - {series: 'kafkabench_next_run_timestamp_seconds{benchmark_namespace="a", benchmark="stuck"}', values: 86400x200}
      - {series: 'kafkabench_clean_up_incomplete{benchmark_namespace="a", benchmark="red"}', values: 1x200}
      - {series: 'kafkabench_clean_up_incomplete{benchmark_namespace="a", benchmark="green"}', values: 0x200}
      - {series: 'kafkabench_leader{namespace="RELEASE_NAMESPACE", pod="one"}', values: 1x30 0x170}
      - {series: 'kafkabench_leader{namespace="RELEASE_NAMESPACE", pod="two"}', values: 0x32 1x60}
    promql_expr_test:
      - expr: count by (alertname, benchmark) (ALERTS{alertstate="firing"})
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="KafkaBenchmarkDidNotPass", benchmark="red"}', value: 1}
          - {labels: '{alertname="KafkaBenchmarkLeftSomethingInKafka", benchmark="red"}', value: 1}
      - expr: count by (alertname, benchmark) (ALERTS{alertstate="firing"})
        eval_time: 2h
        exp_samples:
          - {labels: '{alertname="KafkaBenchmarkDidNotPass", benchmark="red"}', value: 1}
          - {labels: '{alertname="KafkaBenchmarkLeftSomethingInKafka", benchmark="red"}', value: 1}
          - {labels: '{alertname="KafkaBenchmarkMissedItsSchedule", benchmark="red"}', value: 1}
          - {labels: '{alertname="KafkaBenchmarkMissedItsSchedule", benchmark="stuck"}', value: 1}
          - {labels: '{alertname="KafkabenchHasNoLeader"}', value: 1}
