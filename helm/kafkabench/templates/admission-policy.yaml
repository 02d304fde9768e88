{{- if dig "rbac" "admissionPolicy" true .Values.AsMap }}
{{- if semverCompare "<1.30.0-0" .Capabilities.KubeVersion.Version }}
{{- fail "The admission policy needs Kubernetes 1.30. To go without it, set rbac.admissionPolicy=false, and let only those create benchmarks who may create pods." }}
{{- end }}
{{- $name := printf "%s.%s" (include "kafkabench.name" .) .Release.Namespace }}
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: {{ $name }}
  labels:
    {{- include "kafkabench.labels" . | nindent 4 }}
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - {apiGroups: [kafkabench.io], apiVersions: ["*"], operations: [CREATE, UPDATE], resources: [kafkabenchmarks]}
  variables:
    - name: spec
      expression: dyn(object.spec)
    - name: old
      expression: "oldObject == null ? dyn({}) : dyn(oldObject.spec)"
    # Each of these has the fields of one load.
    - name: loads
      expression: "[variables.spec] + variables.spec.?workloads.orValue([])"
    - name: connections
      expression: >-
        [variables.spec.?kafka.orValue({})] + variables.spec.?variants.orValue([]).map(v, v.?kafka.orValue({}))
        + variables.loads.map(l, l.?consumers.?source.?kafka.orValue({}))
        + variables.loads.map(l, l.?records.?sample.?kafka.orValue({}))
    - name: logins
      expression: >-
        ([variables.spec] + variables.spec.?variants.orValue([])).map(v, v.?monitoring.?prometheus.orValue({}))
        + variables.loads.map(l, l.?records.?avro.?registry.orValue({}))
    # A sweep, a search or a variant with any other field, or of a whole section, could set one of the fields below.
    - name: plainField
      expression: >-
        r'^(spec\.)?(workloads(\.[\w-]+|\[\d+\])\.)?((topic|producers|backlog|warmup|duration|startAfter|phases|drainTimeout|engine|disruptions|connections)|records\.(size|sizes|payload|randomPercent|keys|seed|headers)|consumers\.(groups|perGroup|startFrom|records|processingTime|config|type|releasePercent))([.\[].*)?$'
    # What the benchmark uses that has the power of creating a pod.
    - name: powers
      expression: >-
        ['configSecret', 'sasl'].filter(f, variables.connections.exists(c, f in c))
        + ['trustedCertificates', 'clientCertificate'].filter(f, (variables.connections + variables.logins).exists(c, f in c.?tls.orValue({})))
        + ['bearerTokenSecret', 'passwordSecret'].filter(f, variables.logins.exists(c, f in c))
        + ['strimzi.user'].filter(f, variables.connections.exists(c, c.?strimzi.?user.hasValue()))
        + ['configMap'].filter(f, variables.loads.exists(l, l.?records.?file.hasValue() || l.?records.?avro.?configMap.hasValue()))
        + ['serviceAccountName', 'env', 'labels', 'annotations', 'imagePullSecrets', 'priorityClassName'].filter(f, f in variables.spec.?workers.orValue({}))
        + ['a sweep of a field that can name them'].filter(f, variables.spec.?sweep.orValue([]).exists(s, !s.field.matches(variables.plainField)))
        + ['a search of a field that can name them'].filter(f, !variables.spec.?search.?field.orValue('topic').matches(variables.plainField))
        + ['a variant that sets a field that can name them'].filter(f, variables.spec.?variants.orValue([]).exists(v, v.?set.orValue({}).exists(k, !k.matches(variables.plainField))))
    # What may change without that power: how fast, for how long, when, and by which rules it is judged.
    - name: free
      expression: >-
        ['thresholds', 'rerun', 'rerunOn', 'suspend', 'schedule', 'timeZone', 'historyLimit', 'baseline', 'cost', 'search', 'repeat', 'maxRepeat', 'choose',
         'warmup', 'duration', 'drainTimeout', 'phases', 'startAfter']
    - name: oldLoads
      expression: "[variables.old] + variables.old.?workloads.orValue([])"
    # Each load as it is and as it was. Workloads are matched by name.
    - name: pairs
      expression: >-
        variables.loads.map(l, [l] + variables.oldLoads.filter(o, o.?name.orValue('') == l.?name.orValue('')))
    - name: onlyFreeFieldsChange
      expression: >-
        oldObject != null && variables.spec.?search.?field.orValue('') == variables.old.?search.?field.orValue('')
          && size(variables.loads) == size(variables.oldLoads) && variables.pairs.all(p, size(p) == 2
          && [p, [p[1], p[0]]].all(two,
            two[0].all(k, k in variables.free || k in ['producers', 'workloads'] || (k in two[1] && two[0][k] == two[1][k]))
            && two[0].?producers.orValue({}).all(k, k in ['rate', 'burst']
              || (k in two[1].?producers.orValue({}) && two[0].producers[k] == two[1].producers[k]))))
    # The operator reads the brokers' pods there, and shows what it sees in the status.
    - name: otherNamespaces
      expression: >-
        variables.connections.map(c, c.?brokerPods.?namespace.orValue(request.namespace)).filter(n, n != request.namespace
          && !([variables.old] + variables.old.?variants.orValue([])).exists(o, variables.connections.filter(c, c.?brokerPods.?namespace.orValue('') == n)
            .all(c, c.brokerPods == o.?kafka.?brokerPods.orValue({}))))
  validations:
    - expression: >-
        variables.spec == variables.old || size(variables.otherNamespaces) == 0
        || (variables.otherNamespaces.all(n, n == variables.otherNamespaces[0])
          ? authorizer.group('').resource('pods').namespace(variables.otherNamespaces[0]).check('list').allowed()
          : authorizer.group('').resource('pods').check('list').allowed())
      reason: Forbidden
      message: kafka.brokerPods names another namespace, and you may not list the pods there. To name several, you must be allowed to list pods in all namespaces
    - expression: >-
        size(variables.powers) == 0 || variables.spec == variables.old || variables.onlyFreeFieldsChange
        || authorizer.group('').resource('pods').namespace(request.namespace).check('create').allowed()
      reason: Forbidden
      messageExpression: >-
        'This benchmark uses ' + variables.powers[0] + ', which has the power of creating a pod, and you may not create pods in this namespace. '
        + 'Ask someone who may to apply it. After that you can change its rate, durations, thresholds, schedule and rerun'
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
  {{- with .Values.watchNamespaces }}
  matchResources:
    namespaceSelector:
      matchExpressions:
        - {key: kubernetes.io/metadata.name, operator: In, values: {{ toJson . }}}
  {{- end }}
{{- end }}
