# Runs a benchmark in one pod, with no operator. The Job fails unless the benchmark passes.
# Put your registry into the image's name, and the benchmark into a ConfigMap:
#   kubectl create configmap benchmark --from-file=benchmark.yaml=examples/quickstart.yaml
apiVersion: batch/v1
kind: Job
metadata:
  name: benchmark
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
