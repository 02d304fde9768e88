# Without this health check, Argo CD shows a failed benchmark as healthy. Add it to Argo CD's ConfigMap with:
#   kubectl patch configmap argocd-cm -n argocd --patch-file argocd-health.yaml
data:
  resource.customizations.health.kafkabench.io_KafkaBenchmark: |
    local status = obj.status
    if status == nil or status.phase == nil or status.observedGeneration ~= obj.metadata.generation then
      return {status = "Progressing", message = "Waiting for the kafkabench operator"}
    end
    if status.reason == "Suspended" then
      return {status = "Suspended", message = status.message}
    end
    local outcomes = {
      Passed = "Healthy", Failed = "Degraded", Inconclusive = "Degraded", Error = "Degraded", Cancelled = "Degraded"
    }
    return {status = outcomes[status.phase] or "Progressing", message = status.message}
