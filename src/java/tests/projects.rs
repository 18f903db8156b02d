use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use tempfile::TempDir;

use crate::java::{BuildTool, Project};

fn tree(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::Builder::new().prefix("my prójèct ").tempdir().unwrap();
    for (path, text) in [(".git/HEAD", "")].iter().chain(files) {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

/// Each file as its relative path and its declared encoding.
fn listing(project: &Project, root: &Path) -> Vec<String> {
    let lines = project.files.iter().map(|file| {
        let charset = file.charset.map(|charset| format!(" {charset}")).unwrap_or_default();
        format!("{}{charset}", file.path.strip_prefix(root).unwrap().display())
    });
    lines.collect()
}

fn builds(project: &Project) -> Vec<(BuildTool, Option<u32>)> {
    project.builds.iter().map(|build| (build.tool, build.level)).collect()
}

#[test]
fn maven_modules_inherit_from_their_parent() {
    let parent = r#"<?xml version="1.0"?><project xmlns="http://maven.apache.org/POM/4.0.0"><artifactId>all</artifactId>
        <name>S&oslash;ren's</name><modules><module>core</module><!-- <module>old</module> --><module>app</module></modules>
        <properties><project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding><jdk>1.8</jdk>
        <maven.compiler.source>${jdk}</maven.compiler.source></properties></project>"#;
    let app = "<project><parent><artifactId>all</artifactId></parent><build>
        <sourceDirectory>${project.basedir}/code</sourceDirectory><plugins><plugin><artifactId>maven-compiler-plugin</artifactId>
        <configuration><release>17</release><encoding>UTF-8</encoding></configuration></plugin>
        <plugin><artifactId>build-helper-maven-plugin</artifactId><executions><execution><goals><goal>add-source</goal></goals>
        <configuration><sources><source>extra</source><source>${project.build.directory}/gen</source></sources></configuration>
        </execution></executions></plugin></plugins></build></project>";
    let root = tree(&[
        ("pom.xml", parent),
        ("core/pom.xml", "<project><parent><artifactId>all</artifactId></parent></project>"),
        ("core/src/main/java/target/test/A.java", ""),
        ("core/src/test/java/ATest.java", ""),
        ("app/pom.xml", app),
        ("app/code/B.java", ""),
        ("app/extra/C.java", ""),
        ("app/target/gen/D.java", ""),
        ("old/src/main/java/E.java", ""),
    ]);
    let project = Project::discover(&[root.path().into()], &[]);
    let core = "core/src/main/java/target/test/A.java ISO-8859-1";
    assert_eq!(listing(&project, root.path()), [core, "app/code/B.java UTF-8", "app/extra/C.java UTF-8"]);
    assert_eq!(builds(&project), [(BuildTool::Maven, Some(8)), (BuildTool::Maven, Some(17))]);

    let part = Project::discover(&[root.path().join("core/src/main/java/target/test/A.java")], &[]);
    assert_eq!(listing(&part, root.path()), [core]);
}

#[test]
fn gradle_scripts_give_roots_and_settings() {
    let lib = r#"java { toolchain { languageVersion.set(JavaLanguageVersion.of(21)) } }
        sourceSets {
            main {
                java { setSrcDirs(listOf("code", "build/generated")) }
                resources { srcDir("assets") }
            }
            test { java.srcDir("checks") }
        }
        sourceSets["main"].java.srcDir("more")"#;
    let root = tree(&[
        ("settings.gradle", "include 'app', 'libs:lib'"),
        (
            "build.gradle",
            "// sourceCompatibility = 7\nsourceCompatibility = '11'\ncompileJava.options.encoding = 'Cp1252'",
        ),
        ("app/src/main/java/A.java", ""),
        ("app/src/test/java/ATest.java", ""),
        ("buildSrc/src/main/java/Plugin.java", ""),
        ("libs/lib/build.gradle.kts", lib),
        ("libs/lib/code/B.java", ""),
        ("libs/lib/more/C.java", ""),
        ("libs/lib/src/main/java/Replaced.java", ""),
        ("libs/lib/assets/D.java", ""),
        ("libs/lib/checks/E.java", ""),
        ("libs/lib/build/generated/F.java", ""),
    ]);
    let project = Project::discover(&[root.path().into()], &[]);
    let files = ["app/src/main/java/A.java", "libs/lib/code/B.java", "libs/lib/more/C.java"];
    assert_eq!(listing(&project, root.path()), files.map(|file| format!("{file} windows-1252")));
    assert_eq!(builds(&project), [(BuildTool::Gradle, Some(11)), (BuildTool::Gradle, Some(21))]);
}

#[test]
fn a_plain_folder_gives_each_file_once() {
    let root = tree(&[
        ("in/src/test/A.java", ""),
        ("in/src/notes.txt", ""),
        ("in/.idea/B.java", ""),
        ("in/earlier/.casper-files", ""),
        ("in/earlier/java/A.java", ""),
        ("in/out/C.java", ""),
        ("linked/D.java", ""),
        ("unlinked/E.java", ""),
    ]);
    let input = root.path().join("in");
    for (link, target) in [("alias", "src"), ("src/circle", ".."), ("up", ".."), ("lib", "../linked"), ("me", "me")] {
        symlink(target, input.join(link)).unwrap();
    }
    let project = Project::discover(&[input.clone(), input.join("src/test/A.java")], &[input.join("out")]);
    assert_eq!(
        (listing(&project, &input), project.problems),
        (vec!["src/test/A.java".into(), "lib/D.java".into()], vec![])
    );
}

#[test]
fn a_bad_path_costs_only_itself() {
    let root = tree(&[("A.java", ""), ("notes.txt", ""), ("broken/pom.xml", "<project>")]);
    let project = Project::discover(&["gone", "notes.txt", "broken", "A.java"].map(|it| root.path().join(it)), &[]);
    assert_eq!(listing(&project, root.path()), ["A.java"]);
    let causes = ["gone: cannot be read", "notes.txt: is neither a .java file nor a folder", "pom.xml: cannot be read"];
    assert_eq!(project.problems.len(), causes.len());
    assert!(project.problems.iter().zip(causes).all(|(problem, cause)| problem.contains(cause)), "{project:?}");
}
