# Stops an Argo Rollouts canary unless the benchmark passes. It needs the image and the ConfigMap that job.yaml describes.
# Name it in a step of the Rollout: {analysis: {templates: [{templateName: benchmark}]}}
apiVersion: argoproj.io/v1alpha1
kind: AnalysisTemplate
metadata:
  name: benchmark
spec:
  metrics:
    - name: benchmark
      provider:
        job:
          spec:
            backoffLimit: 0
            template:
              spec:
                restartPolicy: Never
                containers:
                  - name: kafkabench
                    image: registry.example/team/kafkabench:0.1.0
                    args: [run, /benchmark/benchmark.yaml]
                    volumeMounts:
                      - {name: benchmark, mountPath: /benchmark}
                volumes:
                  - {name: benchmark, configMap: {name: benchmark}}
