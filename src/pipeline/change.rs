//! A change to one of the user's own files, and its patch.

use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use similar::{Algorithm, DiffTag};

pub struct Change {
    pub path: PathBuf,
    /// `None` for a new file.
    pub before: Option<Vec<u8>>,
    /// `None` for a file that is deleted.
    pub after: Option<Vec<u8>>,
}

impl Change {
    /// Writes a unified diff of the bytes, so that it applies whatever the file's encoding and line ends.
    pub fn diff(&self, name: &Path, out: &mut impl Write) -> io::Result<()> {
        let (old, new) =
            (lines(self.before.as_deref().unwrap_or_default()), lines(self.after.as_deref().unwrap_or_default()));
        let old_name = if self.before.is_some() { quote(&Path::new("a").join(name)) } else { "/dev/null".into() };
        let new_name = if self.after.is_some() { quote(&Path::new("b").join(name)) } else { "/dev/null".into() };
        writeln!(out, "--- {old_name}\n+++ {new_name}")?;
        for hunk in similar::group_diff_ops(similar::capture_diff_slices(Algorithm::Patience, &old, &new), 3) {
            let range = |side: fn(&similar::DiffOp) -> std::ops::Range<usize>| {
                let length: usize = hunk.iter().map(|op| side(op).len()).sum();
                format!("{},{length}", side(&hunk[0]).start + usize::from(length > 0))
            };
            writeln!(out, "@@ -{} +{} @@", range(similar::DiffOp::old_range), range(similar::DiffOp::new_range))?;
            for op in &hunk {
                if op.tag() == DiffTag::Equal {
                    write_lines(b' ', &old[op.old_range()], out)?;
                } else {
                    write_lines(b'-', &old[op.old_range()], out)?;
                    write_lines(b'+', &new[op.new_range()], out)?;
                }
            }
        }
        Ok(())
    }
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn write_lines(sign: u8, lines: &[&[u8]], out: &mut impl Write) -> io::Result<()> {
    lines.iter().try_for_each(|line| {
        let end: &[u8] = if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
        out.write_all(&[&[sign], *line, end].concat())
    })
}

/// A name as git writes it: in C's quotes if it holds anything unusual.
fn quote(path: &Path) -> String {
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"\"\\".contains(byte);
    let bytes = path.as_os_str().as_bytes();
    let spell =
        |byte: &u8| if is_plain(byte) || *byte == b' ' { char::from(*byte).into() } else { format!("\\{byte:03o}") };
    let text: String = bytes.iter().map(spell).collect();
    if bytes.iter().all(is_plain) { text } else { format!("\"{text}\"") }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::time::Duration;

    use super::*;
    use crate::tools::Command;

    #[test]
    fn git_applies_the_diff_of_any_bytes_under_any_name() {
        type Bytes = &'static [u8];
        let cases: [(&str, Option<Bytes>, Option<Bytes>); 5] = [
            ("Plain.java", Some(b"a\nb\nc\nd\ne\nf\ng\nh\ni\nj"), Some(b"x\na\nb\nc\nd\ne\nf\ng\nh\ni\nk")),
            ("caf\u{e9} \"q\".java", Some(b"// \xe9\r\nold\r\n"), Some(b"// \xe9\r\nnew\r\nmore\r\n")),
            ("Utf16.java", Some(b"\xff\xfea\0\n\0b\0\n\0"), Some(b"\xff\xfea\0\n\0c\0\n\0")),
            ("new folder/New.java", None, Some(b"class New {}\n")),
            ("Gone.java", Some(b"class Gone {}\n"), None),
        ];
        for (name, before, after) in cases {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(name);
            before.inspect(|bytes| fs::write(&path, bytes).unwrap());
            let mut patch = Vec::new();
            let change = Change { path: path.clone(), before: before.map(Vec::from), after: after.map(Vec::from) };
            change.diff(Path::new(name), &mut patch).unwrap();
            let git = Command::new("git").arg("apply").dir(folder.path()).input(patch);
            git.run_for(Duration::from_secs(60)).unwrap().or_broken("git").unwrap();
            assert_eq!(fs::read(path).ok().as_deref(), after, "{name}");
        }
    }
}
