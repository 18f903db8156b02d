//! Changes to the user's own files: shown as a patch, or made in place.

use std::fs;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use similar::{Algorithm, DiffTag};

pub struct Change {
    pub path: PathBuf,
    /// `None` for a new file.
    pub before: Option<Vec<u8>>,
    pub after: Vec<u8>,
}

impl Change {
    /// Writes a unified diff of the bytes, so that it applies whatever the file's encoding and line ends.
    pub fn diff(&self, name: &Path, out: &mut impl Write) -> io::Result<()> {
        let (old, new) = (lines(self.before.as_deref().unwrap_or_default()), lines(&self.after));
        let old_name = if self.before.is_some() { quote(&Path::new("a").join(name)) } else { "/dev/null".into() };
        writeln!(out, "--- {old_name}\n+++ {}", quote(&Path::new("b").join(name)))?;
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

    /// Replaces the file in one step, unless it has changed since it was read. A kill leaves the old or the new file.
    pub fn apply(&self) -> Result<()> {
        // Through a symbolic link, it is the file that changes and the link that stays.
        let file = self.path.canonicalize().or_else(|_| std::path::absolute(&self.path))?;
        let folder = file.parent().unwrap_or(&file);
        let cannot = || format!("cannot write {}", self.path.display());
        fs::create_dir_all(folder).with_context(cannot)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".casper-").permissions(fs::Permissions::from_mode(0o666));
        let mut draft = builder.tempfile_in(folder).with_context(cannot)?;
        if let Ok(old) = fs::metadata(&file) {
            if old.permissions().readonly() {
                bail!("{} is read-only, and is left alone", self.path.display());
            }
            // Only root may give a file away; for anyone else it is theirs already or becomes so, as with any editor.
            let _ = std::os::unix::fs::fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
            draft.as_file().set_permissions(old.permissions()).with_context(cannot)?;
        }
        draft.write_all(&self.after).and_then(|()| draft.as_file().sync_all()).with_context(cannot)?;
        if fs::read(&file).ok() != self.before {
            bail!("{} changed while Casper was running, and is left alone", self.path.display());
        }
        draft.persist(&file).with_context(cannot)?;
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
    use std::time::Duration;

    use super::*;
    use crate::tools::Command;

    #[test]
    fn git_applies_the_diff_of_any_bytes_under_any_name() {
        type Bytes = &'static [u8];
        let cases: [(&str, Option<Bytes>, Bytes); 4] = [
            ("Plain.java", Some(b"a\nb\nc\nd\ne\nf\ng\nh\ni\nj"), b"x\na\nb\nc\nd\ne\nf\ng\nh\ni\nk"),
            ("caf\u{e9} \"q\".java", Some(b"// \xe9\r\nold\r\n"), b"// \xe9\r\nnew\r\nmore\r\n"),
            ("Utf16.java", Some(b"\xff\xfea\0\n\0b\0\n\0"), b"\xff\xfea\0\n\0c\0\n\0"),
            ("new folder/New.java", None, b"class New {}\n"),
        ];
        for (name, before, after) in cases {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(name);
            before.inspect(|bytes| fs::write(&path, bytes).unwrap());
            let mut patch = Vec::new();
            let change = Change { path: path.clone(), before: before.map(Vec::from), after: after.into() };
            change.diff(Path::new(name), &mut patch).unwrap();
            let git = Command::new("git").arg("apply").dir(folder.path()).input(patch);
            git.run_for(Duration::from_secs(60)).unwrap().or_broken("git").unwrap();
            assert_eq!(fs::read(path).unwrap(), after, "{name}");
        }
    }

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("A.java");
        fs::write(&path, "edited").unwrap();
        let change = Change { path: path.clone(), before: Some("read".into()), after: "translated".into() };
        assert!(change.apply().unwrap_err().to_string().contains("changed while Casper was running"));
        assert_eq!(fs::read(path).unwrap(), b"edited");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("A.java"), folder.path().join("Link.java"));
        fs::write(&file, "read").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        Change { path: link.clone(), before: Some("read".into()), after: "translated".into() }.apply().unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"translated");
        assert_eq!(fs::metadata(file).unwrap().mode() & 0o777, 0o640);
    }
}
