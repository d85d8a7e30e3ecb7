# A team's server. docs/deployment.md says what goes in .env.
name: walkscope

x-walkscope: &walkscope
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    WALKSCOPE_ACCOUNTS: "true"
    WALKSCOPE_URL: ${WALKSCOPE_URL:?Set it in .env to the address that users open}
    WALKSCOPE_SECRET_KEY: ${WALKSCOPE_SECRET_KEY:?Set it in .env}
    WALKSCOPE_DATA_DIR: /data
    WALKSCOPE_LISTEN: 0.0.0.0:8765
    WALKSCOPE_WEB_PROCESSES: ${WALKSCOPE_WEB_PROCESSES:-2}
    WALKSCOPE_PULSE_FILE: /tmp/pulse
    DATABASE_URL: postgres://walkscope:${POSTGRES_PASSWORD:?Set it in .env}@database/walkscope
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@broker:6379/0
  volumes:
    - files:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    broker:
      condition: service_healthy

x-pulse: &pulse
  test: ["CMD-SHELL", "find $$WALKSCOPE_PULSE_FILE -mmin -1 | grep -q ."]
  interval: 15s
  start_period: 60s

services:
  migrate:
    <<: *walkscope
    command: python manage.py upgrade
    restart: "no"
    depends_on:
      database:
        condition: service_healthy

  web:
    <<: *walkscope
    command: gunicorn --config python:webapp.gunicorn
    # For the proxy that ends TLS, on this machine.
    ports:
      - 127.0.0.1:8765:8765
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8765/api/v1/health/')"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  # Large jobs: docker compose up --scale worker=4
  worker:
    <<: *walkscope
    command: celery --quiet --app webapp.worker:app worker --queues long,shards --without-gossip --without-mingle --without-heartbeat
    healthcheck: *pulse

  # Small jobs have workers of their own, so that they never wait for a large one.
  short-worker:
    <<: *walkscope
    command: celery --quiet --app webapp.worker:app worker --queues short --concurrency 4 --without-gossip --without-mingle --without-heartbeat
    healthcheck: *pulse

  sweep:
    <<: *walkscope
    command: python manage.py sweep
    healthcheck: *pulse

  database:
    image: postgres:16
    command: postgres -c max_connections=400
    restart: unless-stopped
    environment:
      POSTGRES_USER: walkscope
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the server that sets up a new database does not listen on.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "walkscope"]
      interval: 5s
      start_period: 60s

  # It keeps nothing on disk: the sweep sends again whatever it loses.
  broker:
    image: redis:7.2
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?Set it in .env}"]
    restart: unless-stopped
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  database:
  files:
