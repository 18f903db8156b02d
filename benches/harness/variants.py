"""What is measured: the workloads, and the ways to run them."""

from dataclasses import dataclass

TPCH = ("TpchQ1", "TpchQ6", "TpchQ15", "TpchQ17")

# The workloads that read files, each with its largest file.
FILES = {"WordCount": "text", "StringMatch": "text", "LogAnalysis": "log"} | dict.fromkeys(TPCH, "lineitem.tbl")
WORKLOADS = (*FILES, "Histogram3D", "LinearRegression", "ImageTransform", "PageRank", "LogisticRegression")
HEAVY_BODIES = ("ImageTransform",)
SHORT_LOOPS = tuple(workload for workload in WORKLOADS if workload not in (*FILES, *HEAVY_BODIES))

# The workloads that have a hand-written job for Hadoop and for Flink.
SUMS = ("WordCount", "LogAnalysis", "TpchQ6")

# Pairs of jobs on workers that differ in only one cost, so that their difference measures it. A job is given as a
# workload, its scale, a folder of the data and a system property.
PROBES = {
    "few tasks": ("LinearRegression", 0.0001, "", "casper.partitions=4"),
    "many tasks": ("LinearRegression", 0.0001, "", "casper.partitions=104"),
    "few keys": ("WordCount", 1, "few-keys", "casper.shuffle.keys=1"),
    "many keys": ("WordCount", 1, "many-keys", "casper.shuffle.keys=1"),
}


@dataclass(frozen=True)
class Variant:
    name: str
    target: str | None = None
    rival: str | None = None
    """A class in rivals/. With neither this nor a target, the original loops run."""
    mode: str = "engine"
    workers: bool = False
    workloads: tuple[str, ...] = WORKLOADS

    @property
    def starts_engine(self) -> bool:
        return self.target is not None and self.mode == "engine"

    @property
    def heat(self) -> str:
        """Names the group of variants that take turns, after Casper's variant in it.

        Variants run in such groups because all their JVMs together would not fit in memory.
        """
        return f"{self.target}{'-workers' * self.workers}" if self.starts_engine else self.name


VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("loop"),
        Variant("auto", "spark", mode="auto"),
        Variant("spark", "spark"),
        Variant("rdd", "spark", "Rdd"),
        Variant("paper", "spark", "Paper"),
        Variant("sql", "spark", "Sql", workloads=TPCH),
        Variant("spark-workers", "spark", workers=True),
        Variant("rdd-workers", "spark", "Rdd", workers=True),
        Variant("paper-workers", "spark", "Paper", workers=True),
        Variant("sql-workers", "spark", "Sql", workers=True, workloads=TPCH),
        Variant("hadoop", "hadoop", workloads=SUMS),
        Variant("hadoop-job", "hadoop", "Hadoop", workloads=SUMS),
        Variant("flink", "flink", workloads=SUMS),
        Variant("flink-job", "flink", "Flink", workloads=SUMS),
    )
}

# For each of Casper's variants on an engine: its title, and the variants that it is compared with, with their titles.
ENGINES = {
    "spark": (
        "Spark, embedded",
        {"loop": "original loop", "paper": "paper's style", "rdd": "RDD code", "sql": "Spark SQL"},
    ),
    "spark-workers": (
        "Spark, two workers",
        {
            "loop": "original loop",
            "paper-workers": "paper's style",
            "rdd-workers": "RDD code",
            "sql-workers": "Spark SQL",
        },
    ),
    "hadoop": ("Hadoop, embedded", {"loop": "original loop", "hadoop-job": "hand-written job"}),
    "flink": ("Flink, embedded", {"loop": "original loop", "flink-job": "hand-written job"}),
}
