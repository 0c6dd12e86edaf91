# PostgreSQL, the API and two workers. Put two secrets in .env first:
#
#   printf 'POSTGRES_PASSWORD=%s\nCLEARLOAD_ADMIN_KEY=%s\n' $(openssl rand -hex 32) $(openssl rand -hex 32) > .env
#   docker compose up --build --detach
name: clearload

x-database-url: &database-url postgresql://clearload:${POSTGRES_PASSWORD:?set it in .env}@database/clearload

x-clearload: &clearload
  build: .
  volumes:
    - artifacts:/data
  depends_on:
    database:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 30s
  init: true
  read_only: true
  tmpfs:
    - /tmp
  cap_drop:
    - ALL
  security_opt:
    - no-new-privileges:true

services:
  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: clearload
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that first sets the database up listens only on a socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=clearload"]
      interval: 3s
      retries: 30
    restart: unless-stopped

  api:
    <<: *clearload
    command: ["serve", "--job-workers", "0"]
    environment:
      CLEARLOAD_DATABASE_URL: *database-url
      CLEARLOAD_ARTIFACTS_URL: /data
      CLEARLOAD_ADMIN_KEY: ${CLEARLOAD_ADMIN_KEY:?set it in .env}
    ports:
      # Keys travel in the clear, so other machines should come through a proxy that adds TLS.
      - 127.0.0.1:8000:8000

  worker:
    <<: *clearload
    command: ["worker"]
    environment:
      CLEARLOAD_DATABASE_URL: *database-url
      CLEARLOAD_ARTIFACTS_URL: /data
    healthcheck:
      # The image's check asks the API, which a worker does not run.
      disable: true
    deploy:
      replicas: 2

volumes:
  database:
  artifacts:
