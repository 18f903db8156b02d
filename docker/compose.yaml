# A Spark master and two workers, on a network that nothing outside can reach. docs/deployment.md shows how to use it.
x-node: &node
  image: ${CASPER_IMAGE:-casper}
  networks: [cluster]
  volumes: ["data:/data"]

x-worker: &worker
  <<: *node
  command: >-
    spark-class org.apache.spark.deploy.worker.Worker spark://master:7077
    --cores ${CASPER_WORKER_CORES:-1} --memory ${CASPER_WORKER_MEMORY:-1g} --work-dir /tmp/work
  depends_on: [master]

services:
  master:
    <<: *node
    hostname: master
    command: spark-class org.apache.spark.deploy.master.Master --host master
    environment:
      SPARK_MASTER_OPTS: -Dspark.master.rest.enabled=false
  worker-1: *worker
  worker-2: *worker
  # For `docker compose run`; `up` does not start it.
  driver:
    <<: *node
    profiles: [driver]

networks:
  cluster:
    internal: true

volumes:
  data:
