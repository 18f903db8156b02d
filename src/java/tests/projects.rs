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
        let charset = file.charset.as_ref().map(|charset| format!(" {charset}")).unwrap_or_default();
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

/// The folders that are read of `a`, `b`, `c` and the standard one, and the warnings.
fn layout(builds: &[(&str, &str)]) -> (String, String) {
    let sources = ["a/A.java", "b/B.java", "c/C.java", "src/main/java/M.java"];
    let home = Path::new(builds.last().unwrap().0).with_file_name("");
    let sources = sources.map(|path| home.join(path).display().to_string());
    let root = tree(&builds.iter().copied().chain(sources.iter().map(|path| (&**path, ""))).collect::<Vec<_>>());
    let project = Project::discover(&[root.path().into()], &[]);
    assert_eq!(project.problems, [""; 0]);
    let stems = project.files.iter().map(|file| file.path.file_stem().unwrap().to_string_lossy());
    (stems.collect(), project.warnings.join("\n"))
}

fn pom(content: &str) -> String {
    format!("<project><modelVersion>4.0.0</modelVersion><artifactId>a</artifactId>{content}</project>")
}

fn add_source(settings: &str, folder: &str) -> String {
    format!(
        "<plugins><plugin><artifactId>build-helper-maven-plugin</artifactId><executions><execution>{settings}
        <goals><goal>add-source</goal></goals><configuration><sources><source>{folder}</source></sources></configuration>
        </execution></executions></plugin></plugins>"
    )
}

#[test]
fn a_pom_is_read_as_maven_reads_it() {
    let profile = |activation: &str, folder: &str| {
        format!(
            "<profile><id>{folder}</id><activation>{activation}</activation><properties><s>{folder}</s></properties></profile>"
        )
    };
    let by_default = profile("<activeByDefault>true</activeByDefault>", "a");
    let with = |other: String| {
        format!("<profiles>{by_default}{other}</profiles><build><sourceDirectory>${{s}}</sourceDirectory></build>")
    };
    let cases = [
        ("<build><sourceDirectory><!-- old -->b</sourceDirectory></build>".to_owned(), "B"),
        ("<build><sourceDirectory>${project.basedir}/${project.artifactId}</sourceDirectory></build>".into(), "A"),
        (with(profile("<property><name>release</name></property>", "b")), "A"),
        (with(profile("<property><name>!release</name></property>", "b")), "B"),
        (with(profile("<file><exists>${basedir}/c</exists></file>", "c")), "C"),
        (with(profile("<file><missing>c</missing></file>", "c")), "A"),
        (format!("<build><pluginManagement>{}</pluginManagement></build>", add_source("", "a")), "M"),
        ("<build><sources><source><directory>c</directory></source><source><scope>test</scope><directory>b</directory></source></sources></build>".into(), "C"),
    ];
    for (content, read) in cases {
        assert_eq!(layout(&[("pom.xml", &pom(&content))]).0, read, "{content}");
    }
    let chosen = pom(&with(profile("", "b")));
    assert_eq!(layout(&[(".mvn/maven.config", "-P b"), ("pom.xml", &chosen)]).0, "B");
}

#[test]
fn a_maven_module_inherits_executions_by_their_ids() {
    let read = |of_parent: String, of_child: String| {
        let parent = pom(&format!("<modules><module>m</module></modules><build>{of_parent}</build>"));
        let child = format!("<project><parent><artifactId>a</artifactId></parent><build>{of_child}</build></project>");
        layout(&[("pom.xml", &parent), ("m/pom.xml", &child)]).0
    };
    assert_eq!(read(add_source("", "a"), String::new()), "MA");
    assert_eq!(read(add_source("", "a"), add_source("", "b")), "MB");
    assert_eq!(read(add_source("<id>x</id>", "a"), add_source("", "b")), "MAB");
    assert_eq!(read(add_source("<inherited>false</inherited>", "a"), String::new()), "M");
}

#[test]
fn maven_4_has_subprojects() {
    for list in ["<subprojects><subproject>m</subproject></subprojects>", ""] {
        let parent = format!("<project><modelVersion>4.1.0</modelVersion><packaging>pom</packaging>{list}</project>");
        assert_eq!(layout(&[("pom.xml", &parent), ("m/pom.xml", &pom(""))]).0, "M");
    }
}

#[test]
fn a_gradle_script_is_read_however_it_is_laid_out() {
    let cases = [
        ("sourceSets.main.java.srcDirs 'a',\n    'b'", "MAB"),
        ("sourceSets {\n main\n {\n java\n {\n srcDirs = [\n'a'] } } }", "A"),
        ("java { sourceSets { main { resources.setSrcDirs(listOf(\"a\")) } } }", "M"),
        ("sourceSets.named(\"main\") { java.srcDirs += file(\"$projectDir/c\") } // '}'", "MC"),
        ("subprojects { sourceSets.main.java.srcDirs = ['a'] }", "M"),
    ];
    for (script, read) in cases {
        assert_eq!(layout(&[("build.gradle", script)]).0, read, "{script}");
    }
    let root =
        "subprojects {\n sourceSets.main.java.srcDirs = ['a']\n}\nproject(':n') { sourceSets.main.java.srcDir 'b' }
        project(':m') { sourceSets.main.java.srcDir 'c' }";
    assert_eq!(layout(&[("settings.gradle", "include 'm'"), ("build.gradle", root), ("m/notes.txt", "")]).0, "AC");
}

#[test]
fn no_folder_is_missed_silently() {
    let on_jdk = format!(
        "<profiles><profile><activation><jdk>21</jdk></activation><build>{}</build></profile></profiles>",
        add_source("", "a")
    );
    let cases = [
        (
            "build.gradle",
            "sourceSets.main.java.srcDirs = [where]".to_owned(),
            "only Gradle can tell which source folders",
        ),
        ("build.gradle", "compileJava.options.encoding = chosen".into(), "only Gradle can tell which encoding"),
        ("build.gradle", "apply from: 'layout.gradle'".into(), "the Java files in a, b, c were not read"),
        ("pom.xml", pom("<build><sourceDirectory>${far}</sourceDirectory></build>"), "`far` has no value"),
        ("pom.xml", pom(&on_jdk), "a profile that depends on the JDK"),
    ];
    for (file, text, warning) in cases {
        let warnings = layout(&[(file, &text)]).1;
        assert!(warnings.contains(warning), "{text}: {warnings}");
    }
    let usual = tree(&[
        ("pom.xml", &pom("")),
        ("src/main/java/A.java", ""),
        ("src/test/java/T.java", ""),
        ("target/G.java", ""),
    ]);
    assert_eq!(Project::discover(&[usual.path().into()], &[]).warnings, [""; 0]);
}

#[test]
fn a_file_belongs_to_the_module_that_its_build_declares() {
    let root = tree(&[
        ("one/module-info.java", "module one {}"),
        ("one/p/A.java", ""),
        ("plain/p/B.java", ""),
        ("two/pom.xml", &pom("")),
        ("two/src/main/java/p/C.java", ""),
        ("two/src/main/java9/module-info.java", "module two {}"),
    ]);
    let project = Project::discover(&["one/p/A.java", "plain", "two"].map(|it| root.path().join(it)), &[]);
    assert_eq!(
        project.files.iter().map(|it| it.module.as_deref()).collect::<Vec<_>>(),
        [Some("one"), None, Some("two")]
    );
}
