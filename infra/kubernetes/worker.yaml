apiVersion: apps/v1
kind: Deployment
metadata:
  name: aftershock-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: aftershock-worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: aftershock-worker }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      enableServiceLinks: false
      # Longer than --grace, so that a fit reaches its checkpoint and is handed on.
      terminationGracePeriodSeconds: 80
      containers:
        - name: worker
          image: aftershock:0.1.0
          args: [worker, --slots, "2", --job-memory, "2048", --grace, "60", --metrics-port, "9464"]
          envFrom: [{ secretRef: { name: aftershock } }]
          ports: [{ name: http, containerPort: 9464 }]
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5 }
          livenessProbe: { tcpSocket: { port: http }, timeoutSeconds: 5 }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          resources:
            requests: { cpu: "2", memory: 3Gi }
            # Two runs and two jobs at --job-memory, and the worker: a job then fails alone, before the pod would.
            limits: { memory: 10Gi }
