FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv==0.13.15
WORKDIR /source
COPY . .
# Building the wheel builds the front end, with a Node.js that stays in this stage.
RUN uv venv /opt/walkscope \
    && uv pip install --python /opt/walkscope --no-cache --compile-bytecode --constraint requirements.txt ".[team]"

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home walkscope && install -d -o walkscope -m 700 /data
COPY --from=build /opt/walkscope /opt/walkscope
COPY manage.py /app/
ENV PATH=/opt/walkscope/bin:$PATH WALKSCOPE_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /app
# A machine with another kind of processor compiles the code again, each part when it is first needed.
RUN python -m webapp.precompile
VOLUME /data
EXPOSE 8765
CMD ["gunicorn", "--config", "python:webapp.gunicorn"]
