FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY pyproject.toml constraints.txt README.md ./
COPY forecasting forecasting
COPY service service
RUN python -m venv /opt/clearload \
    && /opt/clearload/bin/pip install --no-cache-dir --only-binary :all: --constraint constraints.txt ".[s3]"
# Drop what never runs here: the installers, the packages' own tests, all of Plotly but the script that the console
# serves, and the descriptions of AWS services other than S3 and those that hand out credentials.
WORKDIR /opt/clearload/lib/python3.11/site-packages
RUN /opt/clearload/bin/pip uninstall --yes pip setuptools \
    && rm -rf /opt/clearload/share/jupyter \
    && find numpy pandas scipy -type d -name tests -prune -exec rm -r {} + \
    && find plotly _plotly_utils -type f ! -name plotly.min.js -delete \
    && find plotly _plotly_utils -type d -empty -delete \
    && find botocore/data -mindepth 1 -maxdepth 1 -type d \
        ! -name s3 ! -name sts ! -name sso ! -name sso-oidc ! -name signin -exec rm -r {} +

FROM python:3.11-slim-bookworm
# LightGBM needs libgomp1. Debian drops old versions from its archive, so a pinned one would soon stop building.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libgomp1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --no-create-home --shell /usr/sbin/nologin clearload \
    && install --directory --owner 10001 --group 0 --mode 0770 /data
COPY --from=build /opt/clearload /opt/clearload
ENV PATH=/opt/clearload/bin:$PATH \
    CLEARLOAD_DATA_DIR=/data \
    CLEARLOAD_HOST=0.0.0.0 \
    CLEARLOAD_LOG_FORMAT=json
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s CMD ["python", "-P", "-m", "service.processes.probe"]
ENTRYPOINT ["clearload"]
CMD ["serve"]
