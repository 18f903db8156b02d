# Built by docker/build, which gathers the context.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

# Debian withdraws a JDK build when it ships the next security update, so by default only the release is pinned.
ARG JDK_VERSION=17.*
# apt checks each package against Debian's signed index.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
      "openjdk-17-jdk-headless=${JDK_VERSION}" dafny=2.3.0+dfsg-0.1 z3=4.8.12-3.1 libnss-wrapper procps tini \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 1000 --home-dir /tmp casper \
 && install -d -o casper -g casper /src /data \
 && install -d -m 1777 /var/cache/casper

COPY engines /opt/casper/engines
COPY sketch /opt/sketch
COPY entrypoint casper /usr/local/bin/
RUN ln -s /opt/casper/engines /var/cache/casper/engines \
 && ln -s /opt/casper/engines/pyspark-* /opt/spark

ENV CASPER_CACHE=/var/cache/casper \
    SPARK_HOME=/opt/spark \
    SPARK_SCALA_VERSION=2.13 \
    LANG=C.UTF-8 \
    HOME=/tmp \
    PATH=/usr/local/bin:/usr/bin:/bin:/opt/spark/bin:/opt/sketch/bin:/opt/sketch/sketch-frontend:/opt/sketch

# Each container starts with this cache, so a first translation compiles Dafny and Casper's Java helpers here.
RUN mkdir /tmp/first \
 && echo 'class First { int sum(int[] xs) { int s = 0; for (int x : xs) s += x; return s; } }' >/tmp/first/First.java \
 && casper translate /tmp/first -o /tmp/first/out --synthesizer builtin \
 && find "$CASPER_CACHE" -mindepth 1 -maxdepth 1 ! -name engines ! -name dafny ! -name classes -exec rm -r {} + \
 && chmod 1777 "$CASPER_CACHE/dafny" "$CASPER_CACHE/classes" \
 && rm -rf /tmp/*

WORKDIR /src
ENTRYPOINT ["tini", "--", "entrypoint"]
CMD ["--help"]
