#!/bin/sh
# A gate for any CI system: ci-job.sh FILE BUILD_ID. It exits with the verdict's code and leaves two reports.
set -eu
benchmark=$(kubectl patch --local -f "$1" --type merge -p "{\"spec\": {\"rerun\": \"$2\"}}" -o yaml | kubectl apply -f - -o name)
verdict=0
kafkabench watch "${benchmark#*/}" || verdict=$?
kafkabench report "${benchmark#*/}" -o junit >kafkabench.xml
kafkabench report "${benchmark#*/}" -o html >kafkabench.html
exit "$verdict"
