//! The oracle, on a real javac. Most tests share one run.

use std::sync::LazyLock;

use serde_json::{Value, from_value};

use super::{JAVA_17, JAVA_21, on_large_stack, walk};
use crate::ir::{Constant, JavaType};
use crate::java::ast::Symbol;
use crate::java::program::{Class, MethodId};
use crate::java::{File, Program, load};
use crate::tools::Toolbox;

const TYPED: &str = r#"/* é 😀 */ import java.util.*; import static java.lang.Math.max; import lib.Library;
class Typed extends Base implements Sized {
    static final int K = 6;
    record Point(int x) { }
    enum Side { LEFT }
    <T extends Number> void f(List<? extends Number> some, Map<String, T> map, Typed other, int[] data) {
        final char c = 'a';
        var entries = map.entrySet();
        Object[] all = {some.get(0), some.subList(0, 1), map.get("😀"), entries.iterator().next(), max(1, 2L),
            K * 7, c + 1, (byte) 200, 0.1f, -2147483648, "a" + K, K > 1, other.K, data.length, data.clone(),
            String.format("%d", 1), new ArrayList<String>(4) { }, Library.twice(2), Library.LIMIT};
    }
}
class Base { public int size() { return 0; } public String toString() { return ""; } }
interface Sized { int size(); }"#;

const PARTIAL: &str = "import absent.Missing;
class Partial {
    static int total;
    static int pick(Missing m) { return 1; }
    static int pick(long n) { return 2; }
    int f(Missing m, int n) { return m.size() + pick(3) + Math.abs(n); }
    void h(Missing m) { m.each(x -> x.a(), x -> { x.b(); return (Runnable) x::c; }); }
    static class Heir extends Missing {
        int own;
        int wide(long n) { return 0; }
        int g() { return total + own + wide(5) + wide(6L); }
    }
}";

const USURPED: &str = "import java.util.*; import absent.List; import absent.Integer; import absent.Base;
import static absent.Fast.abs; import static absent.More.*; import static java.lang.Math.*; import lombok.Data;
class Usurped {
    List<String> names;
    Object[] f(Base base, Set<String> set, short s, int n) {
        return new Object[] {names.size(), Integer.signum(n), base.size(), abs(n), max(s, s), min(n, n), set.size()};
    }
    @Data static class Bean { int x; }
    static class Plain { @Deprecated int x; }
}";

const PROCESSED: &str = "import lombok.*; import absent.Traced; import javax.annotation.Nullable;
class Processed {
    @interface Marker {}
    @Getter(lazy = true) final int lazy = 1;
    @Getter int eager;
    int checked(@NonNull String s) { return 10; }
    void all(String @NonNull [] names) { }
    @lombok.Synchronized int locked() { return 11; }
    int closing() { @Cleanup java.io.Reader r = open(12); return 13; }
    @Traced int traced() { return 14; }
    @Marker @Deprecated int plain(@Nullable String s) { return 15 + this.lazy + this.eager; }
    java.io.Reader open(int n) { return null; }
    @Traced static class All { int inner() { return 16; } }
    @Value static class Fixed { int get() { return 17; } }
    record Checked(@NonNull String s) {}
    @AllArgsConstructor static class Built { int x; }
}";

fn resolve(files: &[(&str, &str)], classpath: Option<&str>) -> Program {
    on_large_stack(|| {
        let files = files.iter().map(|&(path, text)| File::parse(path, text).unwrap()).collect();
        load(files, classpath, &Toolbox::default(), std::time::Duration::from_secs(600)).unwrap()
    })
}

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let library = "package lib; public class Library { public static final long LIMIT = 9; \
                   public static short twice(int n) { return 0; } }";
    let classes = Toolbox::default().compile_embedded("test-library", &[("Library.java", library)], &[]).unwrap();
    let files = [
        ("Java17.java", JAVA_17),
        ("Java21.java", JAVA_21),
        ("Typed.java", &TYPED.replace('\n', "\r\n")),
        ("Partial.java", PARTIAL),
        ("Processed.java", PROCESSED),
        ("Usurped.java", USURPED),
        ("module-info.java", "module m { }"),
        ("one/p/Twin.java", "package p; class Twin { static int id() { return Common.id(); } }"),
        ("one/p/One.java", "package p; class One { Object o = Twin.id(); }"),
        ("two/p/Twin.java", "package p; class Twin { static long id() { return Common.id(); } }"),
        ("two/p/Two.java", "package p; class Two { Object o = Twin.id(); }"),
        ("three/p/Common.java", "package p; class Common { static byte id() { return 0; } Object o = Twin.id(); }"),
        ("flat/A.java", "class A { Object o = Node.id(); } class Node { static char id() { return 0; } }"),
        ("flat/B.java", "class B { Object o = Node.id(); } class Node { static float id() { return 0; } }"),
    ];
    resolve(&files, classes.to_str())
});

fn file(path: &str) -> &'static File {
    PROGRAM.files.iter().find(|file| file.path == path).unwrap()
}

fn errors(path: &str) -> Vec<&'static str> {
    let errors = PROGRAM.errors.iter().filter(|error| PROGRAM.file(error.file).path == path);
    errors.map(|error| error.message.as_str()).collect()
}

/// The last expression with this text.
fn node(path: &str, text: &str) -> Value {
    let mut found = None;
    walk::nodes(file(path), |node| {
        if walk::expression(node).is_some() && walk::text(file(path), &node["span"]) == text {
            found = Some(node.clone());
        }
    });
    found.unwrap_or_else(|| panic!("no `{text}` in {path}"))
}

fn type_of(path: &str, text: &str) -> String {
    match from_value(node(path, text)["ty"].take()).unwrap() {
        JavaType::Unknown => "?".into(),
        known => known.to_string().replace("java.lang.", "").replace("java.util.", ""),
    }
}

fn part(path: &str, text: &str, name: &str) -> Value {
    walk::expression(&node(path, text)).unwrap().1[name].clone()
}

fn signature(id: MethodId) -> String {
    let method = PROGRAM.method(id);
    let params: Vec<String> = method.params.iter().map(ToString::to_string).collect();
    format!("{}.{}({})", PROGRAM.class(method.owner).name, method.name, params.join(", "))
}

fn class(name: &str) -> &'static Class {
    PROGRAM.classes.iter().find(|class| class.name == name).unwrap()
}

#[test]
fn every_construct_is_resolved() {
    assert_eq!([errors("Java17.java"), errors("Typed.java")].concat(), Vec::<&str>::new());
    assert_eq!(walk::unresolved(file("Typed.java")), Vec::<String>::new());
    // In `T::toString`, the type variable has a type but is no symbol.
    assert_eq!(walk::unresolved(file("Java17.java")), ["T"]);
}

#[test]
fn types_are_javacs() {
    let expected = [
        ("some.get(0)", "Number"),
        ("some.subList(0, 1)", "List<? extends Number>"),
        ("map.get(\"😀\")", "T"),
        ("entries.iterator().next()", "Map.Entry<String, T>"),
        ("max(1, 2L)", "long"),
        ("data.clone()", "int[]"),
        ("Library.twice(2)", "short"),
    ];
    assert_eq!(expected.map(|(text, _)| type_of("Typed.java", text)), expected.map(|(_, ty)| ty));
}

#[test]
fn constants_are_folded_as_java_does() {
    let expected = [
        ("K * 7", Some(Constant::Int(42))),
        ("c + 1", Some(Constant::Int(98))),
        ("(byte) 200", Some(Constant::Int(-56))),
        ("-2147483648", Some(Constant::Int(i32::MIN.into()))),
        ("0.1f", Some(Constant::Float(f64::from(0.1f32).to_bits()))),
        ("\"a\" + K", Some(Constant::Str(vec![97, 54]))),
        ("\"😀\"", Some(Constant::Str(vec![0xd83d, 0xde00]))),
        ("K > 1", Some(Constant::Bool(true))),
        ("Library.LIMIT", Some(Constant::Int(9))),
        ("other.K", None),
        ("max(1, 2L)", None),
    ];
    for (text, constant) in expected {
        assert_eq!(
            from_value::<Option<Constant>>(node("Typed.java", text)["constant"].take()).unwrap(),
            constant,
            "{text}"
        );
    }
}

#[test]
fn names_and_calls_have_their_symbols() {
    let symbol = |text| from_value::<Symbol>(part("Typed.java", text, "symbol")).unwrap();
    let Symbol::Local(local) = symbol("entries") else { panic!("not a local") };
    assert!(file("Typed.java").text[local.0 as usize..].starts_with("entries = "));
    assert!(matches!(symbol("other.K"), Symbol::Field(field) if PROGRAM.field(field).is_static));
    assert_eq!(symbol("data.length"), Symbol::Length);

    let called = |text, name| signature(from_value(part("Typed.java", text, name)).unwrap());
    assert_eq!(called("max(1, 2L)", "method"), "java.lang.Math.max(long, long)");
    assert_eq!(called("new ArrayList<String>(4) { }", "constructor"), "java.util.ArrayList.<init>(int)");
    assert_eq!(["String.format(\"%d\", 1)", "max(1, 2L)"].map(|it| part("Typed.java", it, "spread")), [true, false]);
}

#[test]
fn the_tables_know_overrides_and_implicit_members() {
    let overridden = class("Base").methods.iter().flat_map(|&id| &PROGRAM.method(id).overrides);
    let mut overridden: Vec<String> = overridden.map(|&id| signature(id)).collect();
    overridden.sort();
    assert_eq!(overridden, ["Sized.size()", "java.lang.Object.toString()"]);

    let implicit = |name| {
        let methods = class(name).methods.iter().map(|&id| PROGRAM.method(id)).filter(|method| method.is_implicit);
        let mut names: Vec<&str> = methods.map(|method| method.name.as_str()).collect();
        names.sort_unstable();
        names.join(" ")
    };
    assert_eq!(implicit("Typed$Point"), "<init> equals hashCode toString x");
    assert_eq!(implicit("Typed$Side"), "<init> valueOf values");
    assert_eq!(implicit("sample.tour.Java17$Circle"), "equals hashCode labels radius toString");

    let traits =
        |name| [class(name).is_local, class(name).is_anonymous, class(name).is_inner, class(name).file.is_some()];
    assert_eq!(traits("Typed$1"), [true, true, true, true]);
    assert_eq!(traits("Typed$Point"), [false, false, false, true]);
    assert_eq!(traits("lib.Library"), [false, false, false, false]);
}

#[test]
fn a_missing_class_leaves_unresolved_what_it_could_change() {
    let types = |texts: [&str; 4]| texts.map(|text| type_of("Partial.java", text));
    assert_eq!(types(["m.size()", "pick(3)", "total", "wide(5)"]), ["?"; 4]);
    assert_eq!(types(["Math.abs(n)", "n", "own", "wide(6L)"]), ["int"; 4]);
    assert_eq!(errors("Partial.java")[0], "package absent does not exist");
    assert_eq!([class("Partial").incomplete, class("Partial$Heir").incomplete], [false, true]);
}

#[test]
fn nothing_stands_in_for_a_missing_import() {
    let calls = ["names.size()", "Integer.signum(n)", "base.size()", "abs(n)", "max(s, s)", "min(n, n)", "set.size()"];
    assert_eq!(calls.map(|call| type_of("Usurped.java", call)), ["?", "?", "?", "?", "?", "int", "int"]);
    assert!(errors("Usurped.java").contains(&"cannot find symbol; symbol: class List; location: class Usurped"));
}

#[test]
fn a_class_that_lombok_extends_is_incomplete() {
    assert_eq!(["Usurped$Bean", "Usurped$Plain", "Usurped"].map(|name| class(name).incomplete), [true, false, false]);
}

#[test]
fn code_that_a_processor_may_rewrite_stays_unresolved() {
    let types = ["10", "11", "open(12)", "13", "14", "15", "this.lazy", "this.eager", "16", "17"];
    let types = types.map(|code| type_of("Processed.java", code));
    assert_eq!(types, ["int", "int", "?", "int", "?", "int", "?", "int", "?", "int"]);
    assert!(class("Processed$Checked").incomplete && class("Processed$Built").incomplete);
}

#[test]
fn a_method_that_a_processor_may_add_to_starts_with_unknown_code() {
    let (mut changed, processed) = (Vec::new(), file("Processed.java"));
    walk::nodes(processed, |node| {
        if node["body"]["kind"]["Block"][0]["kind"]["Expr"]["kind"]["Name"]["symbol"] == "Unresolved" {
            changed.push(node["name"].as_str().unwrap().to_owned());
        }
    });
    assert_eq!(changed, ["checked", "all", "locked", "closing", "traced", "inner", "get"]);
}

#[test]
fn no_unknown_annotation_is_trusted_beside_an_unknown_processor() {
    let marked = "class A { @interface Marker {} @Marker int f() { return 1; } @Deprecated int g() { return 2; } }";
    let folder = tempfile::tempdir().unwrap();
    let services = folder.path().join("META-INF/services");
    std::fs::create_dir_all(&services).unwrap();
    std::fs::write(services.join("javax.annotation.processing.Processor"), "# Ours\nacme.Weaver\n").unwrap();
    let program = resolve(&[("A.java", marked)], folder.path().to_str());
    assert_eq!(walk::unresolved(&program.files[0]), ["{", "1"]);
}

#[test]
fn a_neighbour_is_read_in_the_encoding_of_its_build() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("B.java"), "class B { static final String S = \"é\"; }").unwrap();
    let given = File::parse(folder.path().join("A.java").to_str().unwrap(), "class A { String s = B.S; }").unwrap();
    let program = load(
        vec![File { charset: "latin1".parse().ok(), ..given }],
        None,
        &Toolbox::default(),
        std::time::Duration::from_secs(600),
    )
    .unwrap();
    let constant = program.fields.iter().find(|field| field.name == "S").unwrap().constant.as_ref();
    assert_eq!(serde_json::to_value(constant).unwrap(), serde_json::json!({"Str": [0xc3, 0xa9]}));
}

#[test]
fn a_name_declared_twice_means_the_nearer_class() {
    let ids = ["one/p/One.java", "two/p/Two.java", "three/p/Common.java"].map(|path| type_of(path, "Twin.id()"));
    assert_eq!(ids, ["int", "long", "?"]);
    assert_eq!(["flat/A.java", "flat/B.java"].map(|path| type_of(path, "Node.id()")), ["char", "float"]);
    let [one, two] = ["one/p/Twin.java", "two/p/Twin.java"].map(|path| part(path, "Common.id()", "method"));
    assert!(one.is_number() && one == two);
}

#[test]
fn syntax_that_the_jdk_lacks_is_never_half_resolved() {
    match errors("Java21.java")[..] {
        [] => assert_eq!(walk::unresolved(file("Java21.java")), Vec::<String>::new()),
        [error] => assert!(error.contains("a later JDK") && type_of("Java21.java", "0") == "?", "{error}"),
        ref errors => panic!("{errors:?}"),
    }
}

#[test]
fn the_jdks_own_packages_and_long_chains_resolve() {
    let chain = "s + ".repeat(5_000);
    let text = format!(
        "package java.util; class Own {{ String s; int n = new ArrayList<>().elementData.length; \
                        String f() {{ return {chain}s; }} }}"
    );
    on_large_stack(|| {
        let program = resolve(&[("Own.java", &text)], None);
        assert_eq!((program.errors.len(), walk::unresolved(&program.files[0])), (0, vec![]));
    });
}

#[test]
fn a_file_that_was_not_given_still_hides_the_jdks_class() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Stack.java"), "class Stack { Vector items; }").unwrap();
    std::fs::write(folder.path().join("Vector.java"), b"class Vector { char c = '\xe9'; }").unwrap();
    let path = folder.path().join("User.java");
    let user = "import java.util.*; class User { Object f(Stack stack) { return stack.items; } }";
    let program = resolve(&[(path.to_str().unwrap(), user)], None);
    let classes =
        program.classes.iter().filter(|class| class.name.ends_with("Stack") || class.name.ends_with("Vector"));
    let classes: Vec<_> = classes.map(|class| (class.name.as_str(), class.file, class.incomplete)).collect();
    assert_eq!(classes, [("Stack", None, false), ("Vector", None, true)]);
}

#[test]
fn names_that_only_java_8_allows_resolve() {
    let program = resolve(&[("Old.java", "class Old { int f(int _) { return _ + 1; } }")], None);
    assert_eq!((program.errors.len(), walk::unresolved(&program.files[0])), (0, vec![]));
}

/// javac 17 fails an assertion where a type variable is an annotation, and loses `Object` to a cyclic class.
#[test]
fn a_crash_of_javac_costs_one_file() {
    let files = [
        ("Before.java", "class Before { Object f(int[] a) { return a.clone(); } }"),
        ("Cycle.java", "class Cycle { static class Own implements Own { } }"),
        ("Stack.java", "class Stack<T> { void f(java.util.List<@T String> list) { } }"),
        ("After.java", "import java.util.*; class After { int n = Math.abs(1); int f(Stack s) { return s.size(); } }"),
    ];
    let program = resolve(&files, None);
    assert!(program.errors.iter().any(|error| program.file(error.file).path == "Stack.java"));
    assert_eq!(walk::unresolved(&program.files[0]), Vec::<String>::new());
    assert_eq!(walk::unresolved(&program.files[3]), ["s.size()"]);
}
