# From the repository's root:
#   docker build -f infra/Dockerfile -t aftershock:0.1.0 .
#   docker build -f infra/Dockerfile -t aftershock:0.1.0-gpu --target gpu .

FROM node:22-bookworm AS package
WORKDIR /source
COPY . .
RUN npm ci --no-audit --no-fund && npm pack && mv aftershock-*.tgz /aftershock.tgz

# tfjs-node-gpu links against CUDA 11 and cuDNN 8.
FROM nvidia/cuda:11.8.0-cudnn8-runtime-ubuntu22.04 AS gpu
COPY --from=package /usr/local /usr/local
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates cuda-nvcc-11-8 g++ make python3 \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --create-home --uid 1000 aftershock
WORKDIR /opt/aftershock
COPY --from=package /aftershock.tgz .
RUN npm install --omit=dev --no-audit --no-fund ./aftershock.tgz @tensorflow/tfjs-node-gpu@4.22.0 \
  && npm cache clean --force
ENV PATH=/opt/aftershock/node_modules/.bin:$PATH AFTERSHOCK_HOST=0.0.0.0 AFTERSHOCK_BACKEND=gpu
USER 1000
ENTRYPOINT ["aftershock"]
CMD ["worker", "--device", "gpu", "--slots", "1"]

# The native kernels are compiled here, where there is a compiler, and `doctor` fails the build if they do not load.
FROM node:22-bookworm AS installed
WORKDIR /opt/aftershock
COPY --from=package /aftershock.tgz .
RUN npm install --omit=dev --no-audit --no-fund ./aftershock.tgz \
  && AFTERSHOCK_BACKEND=native node_modules/.bin/aftershock doctor

FROM node:22-bookworm-slim AS cpu
COPY --from=installed /opt/aftershock /opt/aftershock
# Temporal's client reads the system's certificates.
COPY --from=installed /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
RUN install -d -o node -g node -m 700 /data
ENV PATH=/opt/aftershock/node_modules/.bin:$PATH AFTERSHOCK_HOST=0.0.0.0 AFTERSHOCK_DATA_DIR=/data XDG_CACHE_HOME=/data/cache
USER 1000
VOLUME /data
EXPOSE 4280
ENTRYPOINT ["aftershock"]
CMD ["serve"]
