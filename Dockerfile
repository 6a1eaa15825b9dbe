ARG BASE_IMAGE=docker.io/library/python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
RUN python3 -m venv /opt/gcdash
COPY requirements.txt /src/
RUN /opt/gcdash/bin/pip install --no-cache-dir --only-binary :all: -r /src/requirements.txt
COPY . /src/
RUN /opt/gcdash/bin/pip install --no-cache-dir --no-deps /src
# numba checks its cache against each source file's time, and image layers keep only whole seconds.
RUN find /opt/gcdash/lib/*/site-packages/gcdash -name '*.py' -exec touch -d 2020-01-01 {} + \
    && /opt/gcdash/bin/python -m compileall -q /opt/gcdash/lib/*/site-packages/gcdash \
    && NUMBA_CACHE_DIR=/opt/gcdash/compiled /opt/gcdash/bin/python -c "from gcdash.web.app import warm_up; warm_up()" \
    && chmod -R a+rX /opt/gcdash/compiled

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home --home-dir /tmp gcdash && install -d -o gcdash -g gcdash -m 700 /cache
COPY --from=build /opt/gcdash /opt/gcdash
ENV PATH=/opt/gcdash/bin:$PATH \
    container=oci \
    GCDASH_HOST=0.0.0.0 \
    GCDASH_CACHE_DIR=/cache \
    NUMBA_CACHE_DIR=/tmp/compiled \
    OPENBLAS_NUM_THREADS=1
USER 10001
VOLUME /cache
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ.get('GCDASH_PORT') or 8050), timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
# numba reads its cache only from a folder that it can also write.
ENTRYPOINT ["sh", "-c", "cp -rT /opt/gcdash/compiled \"$NUMBA_CACHE_DIR\"; exec gcdash \"$@\"", "gcdash"]
CMD ["serve"]
