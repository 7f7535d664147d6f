# POSTGRES_PASSWORD=$(openssl rand -hex 16) docker compose -f infra/compose.yaml up --build
# Keep the password: Postgres takes it only on its first start. The API's log has the link to the first account.
name: aftershock

x-aftershock: &aftershock
  image: aftershock:0.1.0
  build: { context: .., dockerfile: infra/Dockerfile, target: cpu }
  init: true
  restart: unless-stopped
  # Longer than a worker's --grace, so that a fit reaches its checkpoint.
  stop_grace_period: 40s
  environment: &environment
    DATABASE_URL: postgresql://aftershock:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/aftershock
    TEMPORAL_ADDRESS: temporal:7233
  depends_on:
    postgres: { condition: service_healthy }
    temporal: { condition: service_healthy }

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: aftershock
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, aftershock]
      interval: 5s
      retries: 20

  # The development server is enough here: Postgres holds all state, and workflows are started again from it.
  temporal:
    image: temporalio/temporal:1.9.1
    restart: unless-stopped
    command: [server, start-dev, --ip, 0.0.0.0, --headless, --db-filename, /home/temporal/temporal.db]
    volumes: [temporal:/home/temporal]
    healthcheck:
      test: [CMD, temporal, operator, cluster, health, --address, "127.0.0.1:7233"]
      interval: 5s
      retries: 20

  api:
    <<: *aftershock
    command: [serve, --no-worker]
    environment:
      <<: *environment
      AFTERSHOCK_PUBLIC_URL: ${AFTERSHOCK_PUBLIC_URL:-http://localhost:4280}
      AFTERSHOCK_METRICS_TOKEN: ${AFTERSHOCK_METRICS_TOKEN:-}
      AFTERSHOCK_WEBHOOK_ALLOW: ${AFTERSHOCK_WEBHOOK_ALLOW:-}
      AFTERSHOCK_SMTP_URL: ${AFTERSHOCK_SMTP_URL:-}
      AFTERSHOCK_SMTP_FROM: ${AFTERSHOCK_SMTP_FROM:-}
      AFTERSHOCK_SMTP_DOMAINS: ${AFTERSHOCK_SMTP_DOMAINS:-}
    ports: ["127.0.0.1:4280:4280"]
    healthcheck:
      test: [CMD, node, --eval, "fetch('http://127.0.0.1:4280/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *aftershock
    command: [worker, --metrics-port, "9464"]
    deploy: { replicas: 2 }

  gpu-worker:
    <<: *aftershock
    profiles: [gpu]
    image: aftershock:0.1.0-gpu
    build: { context: .., dockerfile: infra/Dockerfile, target: gpu }
    command: [worker, --device, gpu, --slots, "1", --metrics-port, "9464"]
    deploy:
      resources:
        reservations:
          devices: [{ driver: nvidia, count: 1, capabilities: [gpu] }]

volumes:
  postgres:
  temporal:
