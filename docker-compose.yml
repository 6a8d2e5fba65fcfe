# Copy .env.example to .env first. A reverse proxy with TLS goes in front of port 8000.
x-gridreview: &gridreview
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    GRIDREVIEW_PRODUCTION: "true"
    GRIDREVIEW_SECRET_KEY: ${GRIDREVIEW_SECRET_KEY:?set it in .env}
    GRIDREVIEW_BASE_URL: ${GRIDREVIEW_BASE_URL:?set it in .env}
    GRIDREVIEW_EMAIL_URL: ${GRIDREVIEW_EMAIL_URL:?set it in .env}
    GRIDREVIEW_EMAIL_FROM: ${GRIDREVIEW_EMAIL_FROM:?set it in .env}
    DATABASE_URL: postgres://gridreview:${POSTGRES_PASSWORD:?set it in .env}@database:5432/gridreview
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  # For the signing certificate, and the certificates of other servers. See .env.example.
  volumes: ["./certificates:/certificates:ro"]
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-probe: &probe
  interval: 15s
  timeout: 5s
  retries: 4
  start_period: 30s

services:
  migrate:
    <<: *gridreview
    command: [gridreview, manage, migrate, --no-input]
    restart: "no"
    depends_on:
      database: { condition: service_healthy }

  web:
    <<: *gridreview
    command: [gridreview, web, --bind, "0.0.0.0:8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *probe
      test: [CMD, python, -c, "import http.client as h; c = h.HTTPConnection('127.0.0.1:8000'); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]

  # Assessments, letters, mails and webhooks. Scale it with: docker compose up -d --scale worker=3
  worker:
    <<: *gridreview
    command: [gridreview, worker, --queue, quick, --queue, outgoing]
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, "find /data/alive-quick -mmin -1 | grep -q ."]

  long-worker:
    <<: *gridreview
    command: [gridreview, worker, --queue, long]
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, "find /data/alive-long -mmin -1 | grep -q ."]

  scheduler:
    <<: *gridreview
    command: [gridreview, scheduler]
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, "find /data/alive-scheduler -mmin -1 | grep -q ."]

  # Holds everything, letters and attachments too.
  database:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: gridreview
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *probe
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, gridreview]

  # What it loses, the scheduler sends again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --port, "6379", --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ["redis:/data"]
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]

volumes:
  database:
  redis:
