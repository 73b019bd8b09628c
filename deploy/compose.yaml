# Postern with PostgreSQL and Redis, behind a proxy on the host. See docs/deployment.md.
name: postern

services:
  postern:
    build: ..
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    environment:
      POSTERN_PUBLIC_URL: ${PUBLIC_URL:?Set PUBLIC_URL to the address that browsers use}
      POSTERN_DATABASE: postgres://postern:${DATABASE_PASSWORD:?Set DATABASE_PASSWORD to letters and digits}@postgres:5432/postern
      POSTERN_REDIS: redis://redis:6379
      # The host's proxy arrives from Docker's private network, and the port is open to nothing else.
      POSTERN_TRUST_PROXY: private
      POSTERN_WORKERS: ${WORKERS:-2}
    volumes:
      - data:/data
      # For sites that are declared in a file. User 1000 must be able to read it.
      # - ./postern.yaml:/data/postern.yaml:ro
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    stop_grace_period: 20s
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: postern
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the temporary server of the first start listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=postern]
      interval: 5s
      retries: 12

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # Nothing is saved: after a restart the tokens that are out expire in any case.
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:
