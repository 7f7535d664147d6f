# Keeps one backup for each day of the week.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: aftershock-backup
spec:
  schedule: "30 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      template:
        spec:
          automountServiceAccountToken: false
          securityContext:
            { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
          restartPolicy: OnFailure
          containers:
            - name: backup
              image: aftershock:0.1.0
              command: [sh, -c, 'exec aftershock admin backup "/backups/$(date +%a).backup"']
              envFrom: [{ secretRef: { name: aftershock } }]
              volumeMounts: [{ name: backups, mountPath: /backups }]
              securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
              resources:
                requests: { cpu: 250m, memory: 512Mi }
                limits: { memory: 4Gi }
          volumes: [{ name: backups, persistentVolumeClaim: { claimName: aftershock-backups } }]
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: aftershock-backups
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 20Gi }
