/** What `postern init` writes. Each commented setting is valid as it stands, but for the two empty ones. */
export const TEMPLATE = `## Settings of \`postern serve\`. To use one, remove the # before it. Durations are seconds.
## A variable such as POSTERN_PUBLIC_URL overrides this file, and a flag overrides both.

## Where to listen. 0.0.0.0 accepts connections from other machines.
# host: 127.0.0.1
# port: 3000

## Processes that share the port. "auto" starts one per core.
# workers: 1

## The folder for the SQLite database. A path given here is relative to this file.
## If none is given, it is postern-data in the working folder, wherever this file is.
# data: postern-data

## PostgreSQL instead, for several replicas. Needs: npm install pg
# database: postgres://postern:password@localhost/postern

## Redis, for spent tokens and rate counters. Needs: npm install ioredis
## Also redis+cluster://host1:6379,host2:6379 or redis+sentinel://host1:26379,host2:26379/mymaster
# redis: redis://localhost:6379

## Expires the tokens that are out when Redis restarts. Turn it off only if the Redis user may not run INFO.
# detectRestarts: true

## A database of autonomous systems. A flood from one then gets more work before other visitors do.
# asnDatabase: GeoLite2-ASN.mmdb

## "memory" keeps spent tokens and rate counters inside the process. Only for one worker and one replica.
# store: shared

## How long a call to the database or to Redis may take.
# storeTimeout: 2

## Seals the tokens. Without it, one is made and kept in the database. Make one with: openssl rand -base64 32
## To rotate, give a list with the newest first.
# secret:

## Behind a proxy: the address that browsers use, the proxies to believe, and the header that they set.
# publicUrl: https://captcha.example.com
# trustProxy: [loopback]
# proxyHeader: X-Forwarded-For

## How long a challenge lives, and then its pass.
# ttl: 600

## Limits on each client. "rateLimit: false" turns them off.
# rateLimit:
#   challenges: 60
#   window: 60
#   failures: 10
#   lockout: 300
#   alternatives: 10
#   alternativeWait: 3
#   ipv6Prefix: 64

## debug, info, warn, error or silent.
# logLevel: info

## /metrics answers requests that carry the token. Without one it answers only this machine, and not behind a proxy.
# metrics: true
# metricsToken:

## On SIGTERM: how long to go on serving with /readyz failing, and then to wait for requests in flight.
# drainDelay: 0
# shutdownTimeout: 10

## Serves a sample form for every kind of challenge at /.
# demo: false

## Sites that exist as soon as the server starts. Others can be added in the console or with "postern site add".
## A key or a secret is text, { file: PATH } or { env: NAME }. Make each with: openssl rand -hex 20
# sites:
#   - name: Shop
#     hostnames: [shop.example]
#     siteKey: { env: SHOP_SITE_KEY }
#     secret: { file: /run/secrets/shop }

## For "postern shield", which guards a whole site. It shares the settings above, but its default port is 8080.
# shield:
#   upstream: http://127.0.0.1:8000
#   presets: [feeds]
#   rules:
#     - action: allow
#       path: /webhooks/*
`;
