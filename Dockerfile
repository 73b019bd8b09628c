# The standalone server, with the clients for PostgreSQL and Redis. See docs/deployment.md.
FROM node:22-slim AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
COPY tests/tools/package.json ./tests/tools/
RUN npm ci --include=dev --ignore-scripts
COPY tsconfig.json tsconfig.build.json LICENSE ./
COPY integrations ./integrations
COPY scripts ./scripts
COPY src ./src
RUN npm run build
# Keeps the runtime dependencies and the two clients, at their locked versions.
RUN for name in pg ioredis; do \
      npm pkg set "dependencies.$name=$(node -p "require('./package.json').devDependencies.$name")"; \
    done \
    && npm pkg delete scripts workspaces devDependencies peerDependencies peerDependenciesMeta \
    && rm -rf node_modules \
    && npm install --ignore-scripts --prefer-offline \
    && rm -rf dist/types dist/cjs node_modules/@libsql/*-musl

FROM node:22-slim
WORKDIR /app
COPY LICENSE NOTICE ./
COPY --from=build /build/package.json ./
COPY --from=build /build/node_modules ./node_modules
COPY --from=build /build/dist ./dist
RUN ln -s /app/dist/cli.js /usr/local/bin/postern && install -d -o 1000 -g 1000 -m 700 /data
ENV NODE_ENV=production POSTERN_HOST=0.0.0.0 POSTERN_DATA=/data PORT=3000
# The base image's user "node". A number lets Kubernetes see that it is not root.
USER 1000:1000
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s \
  CMD node -e "fetch('http://127.0.0.1:' + process.env.PORT + '/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"
ENTRYPOINT ["postern"]
CMD ["serve"]
