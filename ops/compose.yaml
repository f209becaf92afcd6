# Three silos, their database, Prometheus and Grafana. On this private network the silos go without TLS. Only the first
# silo's API (5080) and Grafana (3000) are published, and only on this machine's loopback.
#   export POSTGRES_PASSWORD=$(openssl rand -hex 16)     # keep it: the database is made with it
#   docker compose -f ops/compose.yaml up --build -d
#   docker compose -f ops/compose.yaml run --rm vaiven demo
name: vaiven

x-vaiven: &vaiven
  build: { context: .., dockerfile: ops/Dockerfile }
  environment:
    VAIVEN_CLUSTER: Host=postgres;Database=vaiven;Username=vaiven
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a password for the database}

x-silo: &silo
  <<: *vaiven
  entrypoint: [sh, -c]
  command:
    - >
      exec vaiven serve --history /history --advertise "$$(hostname -i | cut -d ' ' -f 1)"
      --silo-port 11111 --gateway-port 30000 --http http://0.0.0.0:5080 --insecure
  volumes: [history:/history]
  depends_on:
    postgres: { condition: service_healthy }
  restart: unless-stopped
  stop_grace_period: 75s

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: vaiven
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password for the database}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, vaiven]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # With no token, a silo answers only to its own name.
  silo-1: { <<: *silo, hostname: silo-1, ports: ["127.0.0.1:5080:5080"] }
  silo-2: { <<: *silo, hostname: silo-2 }
  silo-3: { <<: *silo, hostname: silo-3 }

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes: ["./prometheus:/etc/prometheus:ro", "metrics:/prometheus"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      PROMETHEUS_URL: http://prometheus:9090
      VAIVEN_DASHBOARDS: /etc/grafana/dashboards
      GF_AUTH_ANONYMOUS_ENABLED: "true"
    volumes: ["./grafana/provisioning:/etc/grafana/provisioning:ro", "./grafana/dashboards:/etc/grafana/dashboards:ro"]
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

  # The console, for "run". It reads files from the current folder, or from the absolute path in VAIVEN_FILES.
  vaiven:
    <<: *vaiven
    profiles: [console]
    volumes: ["${VAIVEN_FILES:-${PWD}}:/work:ro"]

volumes:
  database:
  history:
  metrics:
