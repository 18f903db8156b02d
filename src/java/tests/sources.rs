use crate::java::ast::Span;
use crate::java::{Charset, Edit, Formatting, JavaSource, limits};

fn decode(bytes: &[u8], declared: &str) -> Result<JavaSource, String> {
    JavaSource::decode("A.java", bytes.to_vec(), declared.parse().ok()).map_err(|error| error.to_string())
}

/// The file after replacing `old` with `new`.
fn edited(bytes: &[u8], declared: &str, new: &str) -> Vec<u8> {
    let source = decode(bytes, declared).unwrap();
    let start = source.text().find("old").unwrap() as u32;
    source.apply(&[Edit { span: Span { start, end: start + 3 }, text: new.into() }]).unwrap()
}

#[test]
fn an_edit_keeps_the_encoding_and_the_line_ends() {
    assert_eq!(edited(b"a\r\nold\r\nb", "", "x\ny\r\nz"), b"a\r\nx\r\ny\r\nz\r\nb");
    assert_eq!(edited(b"a\rold\rb\n", "", "x\ny"), b"a\rx\ry\rb\n");
    assert_eq!(edited(b"\xef\xbb\xbfold", "latin1", "é"), b"\xef\xbb\xbf\xc3\xa9");
    assert_eq!(edited(b"/* \xe9\x80\x81 */ old", "latin1", "é€😀"), b"/* \xe9\x80\x81 */ \xe9\\u20ac\\ud83d\\ude00");
    assert_eq!(edited(b"/* \xe9 \x80\x81 */ old", "", "x"), b"/* \xe9 \x80\x81 */ x");
    assert_eq!(edited(b"\"\x95\x5c\" old", "Shift_JIS", "表"), b"\"\x95\x5c\" \x95\x5c");
    assert_eq!(edited(b"\xff\xfeo\0l\0d\0;\0", "", "é"), b"\xff\xfe\xe9\0;\0");
    assert_eq!(edited(b"\0o\0l\0d\0;", "", "é"), b"\0\xe9\0;");
}

#[test]
fn a_character_that_matters_is_never_guessed() {
    let bytes = b"// \xe9\nchar c = '\x80';";
    assert!(decode(bytes, "").unwrap_err().starts_with("A.java:2:11: the file is not UTF-8"));
    assert_eq!(decode(bytes, "Cp1252").unwrap().text(), "// é\nchar c = '€';");
    assert_eq!(decode(bytes, "latin-1").unwrap().text(), "// é\nchar c = '\u{80}';");
    assert_eq!(decode(b"// \xe9\nchar c = '\\u20ac';", "").unwrap().text(), "// \u{fffd}\nchar c = '\\u20ac';");
}

/// The web's tables, which most libraries follow, give other characters for all of these but the second.
#[test]
fn characters_are_those_that_javac_reads() {
    let cases: [(&str, &[u8], &str); 6] = [
        ("Shift_JIS", b"\x81\x60\x81\x7c", "\u{301c}\u{2212}"),
        ("MS932", b"\x81\x60\x81\x7c", "\u{ff5e}\u{ff0d}"),
        ("EUC-JP", b"\xa1\xc1", "\u{301c}"),
        ("GB2312", b"\xa1\xa4\xa1\xaa", "\u{30fb}\u{2015}"),
        ("Big5", b"\xa1\x45", "\u{2022}"),
        ("ISO-8859-9", b"\x80", "\u{80}"),
    ];
    for (name, bytes, text) in cases {
        assert_eq!(decode(&[b"\"", bytes, b"\""].concat(), name).unwrap().text(), format!("\"{text}\""), "{name}");
    }
}

#[test]
fn bytes_that_would_be_encoded_otherwise_stay() {
    // MS932 has two codes for each of these characters, and ISO-2022-JP shifts between its tables.
    assert_eq!(edited(b"\"\x87\x90\xed\x40\" old;", "MS932", "x"), b"\"\x87\x90\xed\x40\" x;");
    assert_eq!(edited(b"\"\x1b$B0!\x1b(B\" old;", "ISO-2022-JP", "x"), b"\"\x1b$B0!\x1b(B\" x;");
    assert_eq!(edited(b"/* \x95\x32\x82\x36 */ old;", "GB18030", "x"), b"/* \x95\x32\x82\x36 */ x;");
}

#[test]
fn unreadable_files_name_the_cause() {
    let half = decode(b"\xff\xfea\0b", "").unwrap_err();
    assert!(half.starts_with("A.java:1:2: the file is not UTF-16LE"), "{half}");
    let large = decode(&vec![b' '; limits::FILE_BYTES + 1], "").unwrap_err();
    assert_eq!(large, "A.java: the file is larger than the limit of 16 MiB");
    assert!("klingon".parse::<Charset>().unwrap_err().starts_with("`klingon` is not an encoding"));
}

#[test]
fn a_files_layout_is_what_most_of_its_lines_do() {
    let tabs = Formatting::of("/*\n * x\n */\nclass A {\r\n\tvoid f() {\r\n\t\tg();\r\n\t}\r\n}");
    assert_eq!(tabs, Formatting { line_end: "\r\n", indent: "\t".into() });
    assert_eq!(Formatting::of("class A {\n  int x =\n      1;\n}").indent, "  ");
    assert_eq!(Formatting::of("class A {}"), Formatting { line_end: "\n", indent: "    ".into() });
}
