//! Adopting a translation in a project of several modules.

mod in_place;
mod modules;
mod sources;

use assert_cmd::Command;

use crate::support::{Printed, SUM, Sandbox, files_below};

const MAIN: &str = "app/src/main/java/shop/Sum.java";

fn project() -> Sandbox {
    let parent = "<project><modules><module>app</module><module>lib</module></modules><properties>
        <project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding>
        <maven.compiler.release>8</maven.compiler.release></properties></project>";
    let child = "<project><parent><artifactId>shop</artifactId></parent></project>";
    let sandbox = Sandbox::with(&[
        ("pom.xml", parent),
        ("app/pom.xml", child),
        ("lib/pom.xml", child),
        (
            "lib/src/main/java/scale/Scale.java",
            "package scale; public class Scale { public static int of(int x) { return 2 * x; }\
             static int all(int[] xs) { int total = 0; for (int x : xs) total += x; return total; } }",
        ),
        ("app/src/test/java/shop/SumTest.java", "not read"),
        ("app/target/Generated.java", "not read"),
    ]);
    let source =
        format!("package shop;\n{}", SUM.replace("return x;", "return scale.Scale.of(x);")).replace('\n', "\r\n");
    sandbox.write(MAIN, [b"// caf\xe9\r\n", source.as_bytes()].concat());
    sandbox
}

fn sources(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    files_below(&sandbox.path("app"), "java").into_iter().map(|file| std::fs::read(file).unwrap()).collect()
}

#[test]
fn a_patch_and_a_rewrite_agree_and_translating_again_changes_nothing() {
    let (patched, rewritten) = (project(), project());
    let patch = patched.translate(&[".", "--diff"]).success().get_output().stdout.clone();
    assert_eq!(sources(&patched), sources(&rewritten));
    Command::new("git").arg("apply").current_dir(patched.path("")).write_stdin(patch).assert().success();
    rewritten.translate(&[".", "--in-place"]).success().says("2 translated");
    assert_eq!(sources(&patched), sources(&rewritten));
    rewritten.casper(&["audit"]).assert().success();
    for module in ["app", "lib"] {
        assert!(rewritten.path(&format!("{module}/src/main/java/casper/runtime/Casper.java")).exists(), "{module}");
    }

    rewritten.translate(&[".", "--diff", "--in-place"]).success().stdout("").warns("Wrote 0 files");
    let mut javac = Command::new("javac");
    javac.args(["--release", "8", "-encoding", "ISO-8859-1", "-d", "classes"]).current_dir(rewritten.path(""));
    javac.args(
        ["app/src/main", "lib/src/main/java/scale"].iter().flat_map(|root| files_below(&rewritten.path(root), "java")),
    );
    javac.assert().success();
    rewritten.java("classes").args(["-Dcasper.mode=engine", "shop.Sum"]).assert().success().stdout("total 12\n");
}

#[test]
fn an_earlier_translation_follows_its_loop() {
    let sandbox = Sandbox::with(&[("src/Sum.java", SUM)]);
    sandbox.translate(&["src", "--in-place"]).success();
    sandbox.replace("src/Sum.java", "total += weight(x);", "total += 10 * weight(x);");
    sandbox.translate(&["src"]).success().warns("the earlier translation of Sum.total.1 is out of date");
    sandbox.casper(&["audit"]).assert().code(1).says("it holds an earlier translation");
    sandbox.translate(&["src", "--in-place"]).success();
    sandbox.compile(&["src"], "classes", "");
    sandbox.java("classes").args(["-Dcasper.mode=engine", "Sum"]).assert().success().stdout("total 60\n");

    let skip = "int total = 0;\n        // casper: skip";
    sandbox.replace("src/Sum.java", "int total = 0;", skip);
    sandbox.translate(&["src", "--in-place"]).success();
    assert_eq!(sandbox.read("src/Sum.java"), SUM.replace("int total = 0;", skip).replace("+= ", "+= 10 * "));
}

#[test]
fn the_dependency_is_spelled_for_the_build() {
    let gradle = Sandbox::with(&[("build.gradle.kts", ""), ("src/main/java/Sum.java", SUM)]);
    let translate =
        |it: &Sandbox| it.casper(&["translate", ".", "--synthesizer", "builtin", "--timeout", "600"]).assert();
    translate(&gradle).success().warns("implementation(\"org.apache.spark:spark-core_2.13:");
    translate(&project()).success().warns("<artifactId>spark-core_2.13</artifactId>");
}

#[test]
fn a_package_of_the_jdk_is_compiled_as_part_of_its_module() {
    let sandbox = Sandbox::with(&[("java/util/Sum.java", &format!("package java.util;\n{SUM}"))]);
    sandbox.translate(&["java"]).success().says("1 translated");
}
