//! Takes folders out of a `.tar.gz` or a zip file, with their executable bits and symbolic links.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::Path;

use flate2::read::GzDecoder;
use zip::ZipArchive;

/// Moves the `folders` that the archive has under `parent` to `into`. The rest of the archive is not kept.
pub fn unpack(archive: &Path, parent: &str, folders: &[&str], into: &Path) -> io::Result<()> {
    let failed = |problem: String| io::Error::other(format!("cannot unpack {}: {problem}", archive.display()));
    let scratch = tempfile::tempdir_in(into)?;
    extract(archive, scratch.path()).map_err(|error| failed(format!("{:#}", anyhow::Error::new(error))))?;
    folders.iter().try_for_each(|folder| {
        fs::rename(scratch.path().join(parent).join(folder), into.join(folder))
            .map_err(|error| failed(format!("{parent}/{folder}: {error}")))
    })
}

/// Neither library writes outside `into`, whatever the members are called.
fn extract(archive: &Path, into: &Path) -> io::Result<()> {
    let file = File::open(archive)?;
    if archive.extension().is_some_and(|extension| extension == "gz") {
        let mut tar = tar::Archive::new(GzDecoder::new(file));
        tar.unpack(into)?;
        // Gzip's checksum comes after the last member, and is only compared once it has been read.
        io::copy(&mut tar.into_inner(), &mut io::sink()).map(drop)
    } else {
        Ok(ZipArchive::new(BufReader::new(file))?.extract(into)?)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::unix::fs::PermissionsExt;
    use std::path::PathBuf;

    use flate2::Compression;
    use flate2::write::GzEncoder;
    use tempfile::TempDir;
    use walkdir::WalkDir;
    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;

    enum Member {
        File { mode: u32, text: &'static str },
        Link(&'static str),
    }

    const ENGINE: [(&str, Member); 4] = [
        ("home/bin/run", Member::File { mode: 0o755, text: "#!/bin/sh" }),
        ("home/jars/core-1.jar", Member::File { mode: 0o644, text: "the classes of the engine" }),
        ("home/jars/core.jar", Member::Link("core-1.jar")),
        ("home/docs/index.html", Member::File { mode: 0o644, text: "not wanted" }),
    ];

    fn write_tar(path: &Path, members: &[(&str, Member)]) {
        let mut tar = tar::Builder::new(GzEncoder::new(File::create(path).unwrap(), Compression::fast()));
        for (name, member) in members {
            let mut header = tar::Header::new_gnu();
            // `set_path` would refuse a name with `..`.
            header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
            let (mode, text) = match *member {
                Member::File { mode, text } => (mode, text),
                Member::Link(target) => {
                    header.set_entry_type(tar::EntryType::Symlink);
                    header.set_link_name(target).unwrap();
                    (0o777, "")
                }
            };
            header.set_mode(mode);
            header.set_size(text.len() as u64);
            header.set_cksum();
            tar.append(&header, text.as_bytes()).unwrap();
        }
        tar.into_inner().unwrap().finish().unwrap();
    }

    fn write_zip(path: &Path, members: &[(&str, Member)]) {
        let (mut zip, options) = (ZipWriter::new(File::create(path).unwrap()), SimpleFileOptions::default());
        for (name, member) in members {
            match *member {
                Member::File { mode, text } => {
                    zip.start_file(name, options.unix_permissions(mode)).unwrap();
                    zip.write_all(text.as_bytes()).unwrap();
                }
                Member::Link(target) => zip.add_symlink(name, target, options).unwrap(),
            }
        }
        zip.finish().unwrap();
    }

    /// An archive of each format, each beside an empty folder to unpack it into.
    fn archives(members: &[(&str, Member)]) -> [(TempDir, PathBuf, PathBuf); 2] {
        [("engine.tar.gz", write_tar as fn(&Path, &[(&str, Member)])), ("engine.whl", write_zip)].map(
            |(name, write)| {
                let root = tempfile::tempdir().unwrap();
                let (archive, into) = (root.path().join(name), root.path().join("into"));
                write(&archive, members);
                fs::create_dir(&into).unwrap();
                (root, archive, into)
            },
        )
    }

    fn listing(folder: &Path) -> Vec<String> {
        let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        entries.map(|entry| entry.unwrap().path().strip_prefix(folder).unwrap().display().to_string()).collect()
    }

    #[test]
    fn the_chosen_folders_keep_their_modes_and_links() {
        for (_root, archive, into) in archives(&ENGINE) {
            unpack(&archive, "home", &["jars", "bin"], &into).unwrap();
            assert_eq!(listing(&into), ["bin", "bin/run", "jars", "jars/core-1.jar", "jars/core.jar"]);
            let is_executable = |file| fs::metadata(into.join(file)).unwrap().permissions().mode() & 0o100 != 0;
            assert!(is_executable("bin/run") && !is_executable("jars/core-1.jar"));
            assert_eq!(fs::read_link(into.join("jars/core.jar")).unwrap(), Path::new("core-1.jar"));
            assert_eq!(fs::read_to_string(into.join("jars/core.jar")).unwrap(), "the classes of the engine");
        }
    }

    #[test]
    fn a_missing_folder_is_named() {
        for (_root, archive, into) in archives(&ENGINE) {
            let error = unpack(&archive, "home", &["lib"], &into).unwrap_err().to_string();
            assert!(error.starts_with(&format!("cannot unpack {}: home/lib: ", archive.display())), "{error}");
        }
    }

    #[test]
    fn a_damaged_archive_is_named_and_leaves_nothing() {
        for (_root, archive, into) in archives(&ENGINE) {
            let whole = fs::read(&archive).unwrap();
            // The byte is part of gzip's checksum, or of the data of the zip file's first member.
            let at = if whole.starts_with(b"PK") { 32 + ENGINE[0].0.len() } else { whole.len() - 6 };
            let mut changed = whole.clone();
            changed[at] ^= 1;
            for damaged in [&changed, &whole[..whole.len() / 2], b"<html>Not found</html>", b""] {
                fs::write(&archive, damaged).unwrap();
                let error = unpack(&archive, "home", &["jars"], &into).unwrap_err().to_string();
                assert!(error.starts_with(&format!("cannot unpack {}: ", archive.display())), "{error}");
                assert_eq!(listing(&into), [""; 0]);
            }
        }
    }

    #[test]
    fn nothing_is_written_outside_the_folder() {
        const STRAY: Member = Member::File { mode: 0o644, text: "stray" };
        let by_name = [("home/../../../stray", STRAY)];
        let by_link = [("home/up", Member::Link("../../..")), ("home/up/stray", STRAY)];
        for (root, archive, into) in archives(&by_name).into_iter().chain(archives(&by_link)) {
            unpack(&archive, "home", &["jars"], &into).unwrap_err();
            assert_eq!(listing(root.path()), [archive.file_name().unwrap().to_str().unwrap(), "into"]);
        }
    }
}
