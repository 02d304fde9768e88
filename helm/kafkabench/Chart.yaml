apiVersion: v2
name: kafkabench
description: Runs Apache Kafka benchmarks as KafkaBenchmark resources
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
keywords: [kafka, benchmark, operator]
