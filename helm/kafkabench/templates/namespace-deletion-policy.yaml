{{- /*
A namespace's deletion would take the operator's Role at once, and the finalizer of a running benchmark would then stay for ever.
Kubernetes tries again until everything is deleted, so this policy only delays the Role and its binding.
*/ -}}
{{- if and .Values.watchNamespaces .Values.rbac.admissionPolicy }}
{{- $name := printf "%s-%s-clean-up" (include "kafkabench.name" .) .Release.Namespace }}
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: {{ $name }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
spec:
  failurePolicy: Ignore
  paramKind: {apiVersion: kafkabench.io/v1alpha1, kind: KafkaBenchmark}
  matchConstraints:
    namespaceSelector:
      matchExpressions:
        - {key: kubernetes.io/metadata.name, operator: In, values: {{ toJson .Values.watchNamespaces }}}
    resourceRules:
      - {apiGroups: [rbac.authorization.k8s.io], apiVersions: [v1], operations: [DELETE], resources: [roles, rolebindings]}
  validations:
    - expression: >-
        oldObject.metadata.name != '{{ include "kafkabench.name" . }}-operator' || !has(namespaceObject.metadata.deletionTimestamp)
        || !has(params.metadata.finalizers) || !('kafkabench.io/clean-up' in params.metadata.finalizers)
      message: The operator needs this until it has cleaned up after the namespace's running benchmarks
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: {{ $name }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
spec:
  policyName: {{ $name }}
  validationActions: [Deny]
  paramRef: {selector: {}, parameterNotFoundAction: Allow}
{{- end }}
