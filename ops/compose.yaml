# Three silos and their database. No port of theirs is published, and so the silos go without TLS on this private network.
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
    - exec vaiven serve --history /history --advertise "$$(hostname -i | cut -d ' ' -f 1)" --silo-port 11111 --gateway-port 30000 --insecure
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

  silo-1: *silo
  silo-2: *silo
  silo-3: *silo

  # The console, for "run". It reads files from the current folder, or from the absolute path in VAIVEN_FILES.
  vaiven:
    <<: *vaiven
    profiles: [console]
    volumes: ["${VAIVEN_FILES:-${PWD}}:/work:ro"]

volumes:
  database:
  history:
