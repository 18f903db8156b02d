use proptest::prelude::*;
use proptest::sample::Index;

use super::{JAVA_17, JAVA_21, on_large_stack, walk};
use crate::java::{Charset, File, JavaSource};

/// Either outcome will do, as long as its offsets are real.
fn check(text: &str) {
    on_large_stack(|| match File::parse("A.java", text) {
        Err(error) => assert!(text.is_char_boundary(error.offset as usize)),
        Ok(file) => walk::nodes(&file, |node| {
            if let Some(span) = node.get("span") {
                let covered = walk::text(&file, span);
                assert!(!covered.is_empty() && covered == covered.trim_matches([' ', '\n']), "{covered:?}");
            }
        }),
    });
}

/// Words and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    regex::Regex::new(r"\w+ ?|(?s:.)\s*").unwrap().find_iter(text).map(|piece| piece.as_str()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_programs_never_panic(newer: bool, changes in prop::collection::vec((any::<(Index, Index)>(), 0..3), 1..3)) {
        static PIECES: std::sync::LazyLock<[Vec<&str>; 2]> = std::sync::LazyLock::new(|| [JAVA_17, JAVA_21].map(pieces));
        let mut program = PIECES[usize::from(newer)].clone();
        for ((place, other), change) in changes {
            let (place, other) = (place.index(program.len()), *other.get(&PIECES[0]));
            match change {
                0 => program[place] = "",
                1 => program[place] = other,
                _ => program.insert(place, other),
            }
        }
        check(&program.concat());
    }

    #[test]
    fn lexical_noise_never_panics(noise in r#"([\\"'/* \r\n0ua.(é😀]|\\u00[025][2ac7f]|\\ud[8c]00|""")*"#) {
        check(&format!("class A {{ Object o = {noise}; }}"));
    }

    #[test]
    fn decoded_bytes_come_back_unchanged(
        mark in prop::sample::select(vec![&b""[..], b"/*", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"]),
        body in prop::collection::vec(any::<u8>(), 0..12),
        declared in prop::sample::select(vec!["", "latin1", "Shift_JIS", "UTF-16"]),
    ) {
        let bytes = [mark, &body, b"*/"].concat();
        if let Ok(source) = JavaSource::decode("A.java", bytes.clone(), declared.parse::<Charset>().ok()) {
            prop_assert_eq!(source.apply(&[]).unwrap(), bytes);
        }
    }
}
