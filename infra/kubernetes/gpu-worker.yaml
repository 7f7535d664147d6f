# Scale it up where there are GPUs. Until then, runs that ask for one wait, and say so.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: aftershock-gpu-worker
spec:
  replicas: 0
  selector:
    matchLabels: { app.kubernetes.io/name: aftershock-gpu-worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: aftershock-gpu-worker }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      enableServiceLinks: false
      # Longer than --grace, so that a fit reaches its checkpoint and is handed on.
      terminationGracePeriodSeconds: 80
      tolerations: [{ key: nvidia.com/gpu, operator: Exists, effect: NoSchedule }]
      containers:
        - name: gpu-worker
          image: aftershock:0.1.0-gpu
          args: [worker, --device, gpu, --slots, "1", --job-memory, "12288", --grace, "60", --metrics-port, "9464"]
          envFrom: [{ secretRef: { name: aftershock } }]
          ports: [{ name: http, containerPort: 9464 }]
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5 }
          livenessProbe: { tcpSocket: { port: http }, timeoutSeconds: 5 }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          resources:
            requests: { cpu: "1", memory: 6Gi }
            limits: { memory: 16Gi, nvidia.com/gpu: 1 }
