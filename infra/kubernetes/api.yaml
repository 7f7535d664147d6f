apiVersion: apps/v1
kind: Deployment
metadata:
  name: aftershock-api
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: aftershock-api }
  template:
    metadata:
      labels: { app.kubernetes.io/name: aftershock-api }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      enableServiceLinks: false
      containers:
        - name: api
          image: aftershock:0.1.0
          args: [serve, --no-worker, --port, "4280"]
          envFrom: [{ secretRef: { name: aftershock } }]
          # The number of proxies, such as an ingress, between a browser and this pod.
          env: [{ name: AFTERSHOCK_PROXIES, value: "1" }]
          ports: [{ name: http, containerPort: 4280 }]
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5 }
          livenessProbe: { tcpSocket: { port: http }, timeoutSeconds: 5 }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: aftershock
spec:
  selector: { app.kubernetes.io/name: aftershock-api }
  ports: [{ name: http, port: 80, targetPort: http }]
