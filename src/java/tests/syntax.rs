use super::{JAVA_17, JAVA_21, on_large_stack, walk};
use crate::java::{File, limits};

fn in_method(body: &str) -> String {
    format!("class A {{ void f() {{\n{body}\n}} }}")
}

fn error(text: &str) -> String {
    on_large_stack(|| File::parse("A.java", text).map(drop).unwrap_err().to_string())
}

/// Each compound expression as `Kind text`, parents first.
fn shape(expression: &str) -> Vec<String> {
    let file = File::parse("A.java", format!("class A {{ Object o = {expression} /* after */ ; }}")).unwrap();
    let mut found = Vec::new();
    walk::nodes(&file, |node| match walk::expression(node) {
        None | Some(("Name" | "Literal", _)) => {}
        Some((kind, _)) => found.push(format!("{kind} {}", walk::text(&file, &node["span"]))),
    });
    found
}

#[test]
fn java_25_parses() {
    let text = "import module java.base;\n/// A *markdown* comment.\nrecord P(int x, Object y) {}\nint n;
        class B extends Thread { B(int x) { if (x < 0) throw new Error(); super(); } }
        void main() { for (var _ : xs) try (var _ = open()) { f((_, _) -> o instanceof P(int _, _) && n instanceof byte); }
        catch (Error _) { switch (o) { case P(_, P _), String _ when n > 0 -> {} case int i -> {} } } }";
    let unit = File::parse("in/Compact.java", text).unwrap().unit;
    assert!(unit.is_compact && unit.imports.is_empty());
    assert_eq!(unit.classes.iter().map(|it| (&*it.name, it.members.len())).collect::<Vec<_>>(), [("Compact", 4)]);
}

#[test]
fn a_module_gives_what_it_requires_and_exports() {
    let text = "open module a.b { requires static transitive c; requires d; exports p to c, e.f; opens q; uses p.S; }";
    let module = File::parse("module-info.java", text).unwrap().unit.module.unwrap();
    assert_eq!((&*module.name, &module.requires[..]), ("a.b", &[("c".into(), true), ("d".into(), false)][..]));
    assert_eq!(module.exports, [("p".into(), vec!["c".into(), "e.f".into()])]);
}

#[test]
fn operators_group_as_in_java() {
    assert_eq!(shape("a - b - c * d"), ["Binary a - b - c * d", "Binary a - b", "Binary c * d"]);
    assert_eq!(shape("a || b & c == d"), ["Binary a || b & c == d", "Binary b & c == d", "Binary c == d"]);
    assert_eq!(shape("a >> b < c"), ["Binary a >> b < c", "Binary a >> b"]);
    assert_eq!(shape("a = b >>= c"), ["Assign a = b >>= c", "Assign b >>= c"]);
    assert_eq!(shape("a ? b : c ? d : e"), ["Conditional a ? b : c ? d : e", "Conditional c ? d : e"]);
    assert_eq!(shape("a + b instanceof C"), ["InstanceOf a + b instanceof C", "Binary a + b"]);
    assert_eq!(shape("-a[0]++"), ["Unary -a[0]++", "Step a[0]++", "Index a[0]"]);
}

#[test]
fn lookalikes_are_told_apart() {
    assert_eq!(shape("(a) - b"), ["Binary (a) - b", "Paren (a)"]);
    assert_eq!(shape("(int) - b"), ["Cast (int) - b", "Unary - b"]);
    assert_eq!(shape("(a) b.c"), ["Cast (a) b.c", "Select b.c"]);
    assert_eq!(shape("(a) -> b"), ["Lambda (a) -> b"]);
    assert_eq!(shape("a == (R) b -> c"), ["Binary a == (R) b -> c", "Cast (R) b -> c", "Lambda b -> c"]);
    assert_eq!(shape("(a & b) != c"), ["Binary (a & b) != c", "Paren (a & b)", "Binary a & b"]);
    assert_eq!(shape("f(a < b, c > d)"), ["Call f(a < b, c > d)", "Binary a < b", "Binary c > d"]);
    assert_eq!(shape("f(a<b, c>::d)"), ["Call f(a<b, c>::d)", "MethodRef a<b, c>::d", "Type a<b, c>"]);
}

#[test]
fn spans_cover_escapes_and_leave_out_comments() {
    assert_eq!(shape(r"/* é */ \u0061 \u002b b"), [r"Binary \u0061 \u002b b"]);
    assert_eq!(shape(r"a // \u000a + b"), [r"Binary a // \u000a + b"]);
    assert_eq!(shape("a // \\\\u000a + b\r"), Vec::<String>::new());
}

#[test]
fn the_whole_language_parses() {
    let module = "import a.B; @B open module a.b { requires transitive; requires static transitive c; exports d to e, f; \
                  opens g; uses h.I; provides h.I with j.K, j.L; }";
    let java_8 = "class A { int _; record record; void yield() { yield(); var var = record.sealed; } }\u{1a}";
    let classes = |text| on_large_stack(|| File::parse("A.java", text).unwrap().unit.classes.len());
    assert_eq!([JAVA_17, JAVA_21, java_8, module, "@A package a;", ""].map(classes), [1, 1, 1, 0, 0, 0]);
}

#[test]
fn errors_say_where_and_what() {
    let in_body = [
        ("int x = 1\nint y;", "2:10: expected `;`, but found `int`"),
        ("f(a, b;", "2:7: expected `)`, but found `;`"),
        ("x = a[1;", "2:8: expected `]`, but found `;`"),
        ("x = 1 + ;", "2:9: expected an expression, but found `;`"),
        ("x = ;", "2:5: expected an expression, but found `;`"),
        ("if x > 0 {}", "2:4: expected `(`, but found `x`"),
        ("for (int i = 0, i < n) {}", "2:18: expected `;`, but found `<`"),
        ("x = a.;", "2:7: expected a name, but found `;`"),
        ("else {}", "2:1: expected a statement, but found `else`"),
        ("try x(); finally {}", "2:5: expected `{`, but found `x`"),
        ("a + b;", "2:1: this is not a statement: it neither assigns nor calls"),
        ("s = \"é\" + \"open;", "2:11: this string is never closed"),
        ("s = \"\\d\";", "2:6: Java has no such escape; a backslash is written `\\\\`"),
        ("// C:\\users", "2:6: `\\u` needs four hexadecimal digits, even in a comment"),
        ("/* open", "2:1: this comment is never closed"),
        ("x = “a”;", "2:5: expected an expression, but found the character U+201C"),
        ("final\u{a0}int x;", "2:6: Java does not allow this kind of space, U+00A0; retype it"),
        ("if (a) {", "3:4: expected `}`, but found the end of the file"),
        ("} } int x; class B { {", "2:5: this must be inside a class; is there a `}` too many?"),
    ];
    let found = in_body.map(|(body, _)| error(&in_method(body)));
    assert_eq!(found, in_body.map(|(_, message)| format!("A.java:{message}")));
    assert_eq!(error("class A { } }"), "A.java:1:13: expected a declaration, but found `}`");
    assert_eq!(error("class A { } void f() {}"), "A.java:1:13: this must be inside a class; is there a `}` too many?");
    assert_eq!(error("class A { if (a) {} }"), "A.java:1:11: expected a declaration, but found `if`");
    assert_eq!(error("class A {\r\r\n  int x\r}"), "A.java:3:8: expected `;`, but found `}`");
}

/// At this depth, a grammar that tried any of these twice would never finish.
#[test]
fn nesting_causes_no_backtracking() {
    let wrappers = [
        ("(", ")"),
        ("(A) (", ")"),
        ("(A<B>) x -> f(", ")"),
        ("a == (A) x -> f(", ")"),
        ("f(a < b, ", ")"),
        ("a ? ", " : b"),
        ("() -> { List<A> x = ", "; }"),
        ("() -> { for (List<A> x = ", ";;); }"),
        ("() -> { if (a) x = ", "; }"),
        ("() -> { switch (a) { case 1 -> ", "; } }"),
        ("switch (a) { default -> { yield (", "); } }"),
        ("new A() { record R(int a) { int b = ", "; } }"),
        ("new int[", "]"),
    ];
    for (open, close) in wrappers {
        let parses = |core| {
            let body = format!("x = {}{core}{};", open.repeat(80), close.repeat(80));
            on_large_stack(|| File::parse("A.java", in_method(&body)).is_ok())
        };
        assert_eq!((parses("1"), parses("#")), (true, false), "{open}");
    }
}

#[test]
fn input_within_the_limits_parses_and_beyond_them_is_refused() {
    let deep = format!("nested more than {} levels", limits::NESTING);
    let long = format!("chains more than {} operators", limits::HEIGHT);
    let open_angles = format!("more than {} `<` are open", limits::TYPE_NESTING);
    let shapes = [
        ("x = ", "(", "1", ")", ";", 1_900, &deep),
        ("x = ", "f(", "1", ")", ";", 1_900, &deep),
        ("", "{", "", "}", "", 1_900, &deep),
        ("", "if (a) f(); else ", "f();", "", "", 1_900, &deep),
        ("x = ", "a ? b : ", "c", "", ";", 1_900, &deep),
        ("x = ", "a -> ", "c", "", ";", 1_900, &deep),
        ("", "class B { ", "", "}", "", 1_900, &deep),
        ("", "A<", "B", ">", " x;", 190, &open_angles),
        ("f(", "a < b, ", "c", "", ");", 190, &open_angles),
        ("x = ", "a + ", "c", "", ";", 9_000, &long),
        ("x = ", "!", "c", "", ";", 9_000, &long),
        ("x", ".f()", "", "", ";", 9_000, &long),
    ];
    for (before, open, core, close, after, within, refusal) in shapes {
        let text = |n| in_method(&format!("{before}{}{core}{}{after}", open.repeat(n), close.repeat(n)));
        assert_eq!(on_large_stack(|| File::parse("A.java", text(within)).map(drop)), Ok(()), "{open}");
        assert!(error(&text(12_000)).contains(refusal), "{open}");
    }
    assert!(error(&in_method(&"a = ".repeat(400_000))).contains(&deep));
}
