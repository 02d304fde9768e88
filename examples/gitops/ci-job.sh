#!/bin/sh
# A gate for any CI system: ci-job.sh FILE BUILD_ID. It exits with the verdict's code and leaves two reports.
set -eu
patched=$(kubectl patch --local -f "$1" --type merge -p "{\"spec\": {\"rerun\": \"$2\"}}" -o yaml)
applied=$(printf '%s\n' "$patched" | kubectl apply -f - -o 'jsonpath={.metadata.namespace}/{.metadata.name}')
namespace=${applied%/*}
name=${applied#*/}
verdict=0
kafkabench watch "$name" -n "$namespace" || verdict=$?
kafkabench report "$name" -n "$namespace" -o junit >kafkabench.xml
kafkabench report "$name" -n "$namespace" -o html >kafkabench.html
exit "$verdict"
