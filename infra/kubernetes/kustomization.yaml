# These manifests use a Postgres and a Temporal of your own, named in a secret:
#   kubectl create secret generic aftershock --from-literal=DATABASE_URL=… --from-literal=TEMPORAL_ADDRESS=… \
#     --from-literal=AFTERSHOCK_PUBLIC_URL=https://… --from-literal=AFTERSHOCK_METRICS_TOKEN=…
#   kubectl apply -k infra/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, worker.yaml, gpu-worker.yaml, backup.yaml]
images:
  # Point this at the registry that you pushed the images to.
  - { name: aftershock, newName: aftershock }
