#!/usr/bin/env bash
# Uploads a week of earthquakes, fits a Hawkes model and downloads its report, with curl and jq alone.
# With AFTERSHOCK_URL and AFTERSHOCK_TOKEN set: bash examples/curl/earthquakes.sh
set -euo pipefail
shopt -s inherit_errexit 2> /dev/null || true

send() {
  curl --silent --show-error --fail-with-body --header "Authorization: Bearer $AFTERSHOCK_TOKEN" "$@"
}

# body OPERATION [NAME VALUE]...
body() {
  local operation=$1 variables=()
  shift
  while (($#)); do
    variables+=(--arg "$1" "$2")
    shift 2
  done
  jq --null-input --arg query "$operation" ${variables[@]+"${variables[@]}"} '{query: $query, variables: $ARGS.named}'
}

# Prints the value of the operation's one field, or stops with its error.
field='(.errors[0] // .data[].error | objects | .message + "\n" | halt_error), .data[]'

graphql() {
  body "$@" | send --header "Content-Type: application/json" --data @- "$AFTERSHOCK_URL/graphql" | jq "$field"
}

# A subscription sends server-sent events until its work ends. This keeps the last.
follow() {
  body "$@" |
    send --header "Content-Type: application/json" --header "Accept: text/event-stream" --data @- "$AFTERSHOCK_URL/graphql" |
    sed -n 's/^data: //p' | tail -n 1 | jq "$field"
}

project=$(graphql 'mutation { createProject(name: "curl example") { project { id } error { message } } }' | jq -r .project.id)

upload=$(send --data-binary "@$(dirname "$0")/../data/earthquakes.csv" \
  "$AFTERSHOCK_URL/uploads?projectId=$project&name=earthquakes.csv" | jq -r .id)
import=$(graphql 'mutation($project: ID!, $upload: ID!) {
  importDataset(projectId: $project, uploadIds: [$upload]) { import { id } error { message } }
}' project "$project" upload "$upload" | jq -r .import.id)
dataset=$(follow 'subscription($id: ID!) { importUpdated(id: $id) { dataset { id } } }' id "$import" | jq -r .dataset.id)

run=$(graphql 'mutation($dataset: ID!, $key: String) {
  startRun(datasetId: $dataset, model: "hawkes", idempotencyKey: $key) { run { id } error { message } }
}' dataset "$dataset" key "first-run-on-$dataset" | jq -r .run.id)
ended=$(follow 'subscription($id: ID!) { runUpdated(id: $id) { status testLogLikelihood reportUrl } }' id "$run")
jq -r '"\(.status) with a test log-likelihood of \(.testLogLikelihood)"' <<< "$ended"

send "$(jq -r .reportUrl <<< "$ended")" | jq '{marks, decay: .parameters.decay}'
