//! The Java run-time support, on each target's real engine. The tests themselves are in `tests/runtime`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;

use crate::support::{Sandbox, casper, repository};

/// A JVM that does not exit by itself fails its test.
const DEADLINE: Duration = Duration::from_secs(900);

/// The support code and the tests, compiled for one target.
struct Build {
    classes: Sandbox,
    jars: String,
}

impl Build {
    fn of(target: &str) -> Self {
        let listed = casper().args(["classpath", target]).assert().success();
        let jars = String::from_utf8_lossy(&listed.get_output().stdout).trim().to_owned();
        let build = Self { classes: Sandbox::with(&[]), jars };
        build.compile("8", &repository("runtime/casper/runtime"), target);
        build.compile("17", &repository("tests/runtime"), target);
        build
    }

    fn compile(&self, release: &str, folder: &Path, target: &str) {
        Command::new("javac")
            .args(["-J-XX:TieredStopAtLevel=1", "-proc:none", "-Xlint:all,-path,-options", "-Werror"])
            .args(["--release", release, "-cp", &self.class_path(), "-d"])
            .arg(self.classes.path(""))
            .args(["", "state", "jdk", target].iter().flat_map(|part| sources(&folder.join(part))))
            .assert()
            .success();
    }

    fn class_path(&self) -> String {
        format!("{}:{}", self.classes.path("").display(), self.jars)
    }

    /// Runs `java` with these words. Gives standard error, and the folder that it ran in.
    fn launch(&self, words: &str) -> (String, Sandbox) {
        let folder = Sandbox::with(&[]);
        fs::create_dir(folder.path("tmp")).unwrap();
        let run = Command::new("java")
            .args(["-XX:TieredStopAtLevel=1", "-XX:ActiveProcessorCount=2", "-XX:+UseSerialGC"])
            // Spark 3.5 needs this on Java 17; Spark 4 does not.
            .args(self.jars.contains("spark-core_2.12").then_some("--add-exports=java.base/sun.nio.ch=ALL-UNNAMED"))
            .arg(format!("-Djava.io.tmpdir={}", folder.path("tmp").display()))
            .args(["-cp", &self.class_path()])
            .args(words.split(' '))
            .current_dir(folder.path(""))
            .env_remove("JAVA_TOOL_OPTIONS")
            .timeout(DEADLINE)
            .assert()
            .success()
            .stdout("passed\n");
        let left: Vec<_> = fs::read_dir(folder.path("tmp")).unwrap().collect();
        assert!(left.is_empty(), "temporary files were left: {left:?}");
        (String::from_utf8_lossy(&run.get_output().stderr).into_owned(), folder)
    }

    fn passes_quietly(&self, words: &str) {
        assert_eq!(self.launch(words).0, "");
    }

    fn warns_once(&self, setting: &str, warning: &str) {
        let (errors, _) = self.launch(&format!("{setting} Suite BrokenEngine"));
        assert_eq!(errors.lines().count(), 1, "{errors}");
        assert!(errors.starts_with(&format!("casper: warning: {warning}")), "{errors}");
    }

    fn without_jars(self) -> Self {
        Self { jars: String::new(), ..self }
    }
}

fn sources(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "java"))
}

#[test]
fn threads() {
    let build = Build::of("streams");
    build.passes_quietly("Suite Passes Embedded Choices Sources Lines Splits Rows Patterns");
    build.passes_quietly("Suite casper.runtime.Accounts casper.runtime.Speculations");
}

/// Translating one file in place replaces the support under all the others. `tests/stored` has Casper 0.1's output.
#[test]
fn earlier_translations_compile_with_this_support() {
    Build::of("streams").compile("8", &repository("tests/stored"), "streams");
}

#[test]
fn spark() {
    let build = Build::of("spark");
    build.passes_quietly("Suite Passes Embedded SparkJobs casper.runtime.spark.Allocations");
    build.passes_quietly("Standalone Suite Passes Cancellation Shipping Copies ClusterJobs Iterations Shuffles");

    let (_, folder) = build.launch("-Dspark.master=nonsense -Xlog:class+load:classes.log Suite Choices");
    let loaded = folder.read("classes.log");
    assert!(loaded.contains("casper.runtime.Pass ") && !loaded.contains("org.apache."));

    build.warns_once("-Dspark.master=nonsense", "Spark failed: ");
    build.without_jars().warns_once("-Dspark.master=nonsense", "Spark is not on the class path");
}

#[test]
fn hadoop() {
    let build = Build::of("hadoop");
    build.passes_quietly("Suite HadoopJobs Passes Embedded");
    build.passes_quietly("-Dcasper.ship=true Suite Passes Cancellation Shipping Shuffles");
    build.warns_once("-Dmapreduce.framework.name=nonsense", "Hadoop failed: ");
    build.without_jars().warns_once("-Dmapreduce.framework.name=nonsense", "Hadoop is not on the class path");
}

#[test]
fn flink() {
    let build = Build::of("flink");
    build.passes_quietly("Suite FlinkJobs Passes Embedded");
    build.passes_quietly("-Dcasper.ship=true Suite Passes Cancellation Shuffles");
    build.warns_once("-Dexecution.target=nonsense", "Flink failed: ");
    build.without_jars().warns_once("-Dexecution.target=nonsense", "Flink is not on the class path");
}
