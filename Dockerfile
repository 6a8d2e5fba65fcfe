FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/gridreview
ENV PATH=/opt/gridreview/bin:$PATH
WORKDIR /source
COPY requirements.lock .
RUN pip install --no-cache-dir --require-hashes --no-deps -r requirements.lock
COPY . .
RUN pip install --no-cache-dir --no-deps --no-build-isolation .

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        fonts-dejavu-core fonts-liberation libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home gridreview \
    && install -d -o gridreview /data
COPY --from=build /opt/gridreview /opt/gridreview
ENV PATH=/opt/gridreview/bin:$PATH GRIDREVIEW_DATA_DIR=/data GRIDREVIEW_PRODUCTION=true PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["gridreview", "web", "--bind", "0.0.0.0:8000"]
