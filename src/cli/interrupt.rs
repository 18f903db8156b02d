//! Ending cleanly on Ctrl-C. Child processes need nothing from here: each group dies when Casper does.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::{fs, process, thread};

use tokio::signal::unix::{SignalKind, signal};

static TEMPORARY: OnceLock<PathBuf> = OnceLock::new();

/// Gathers this process's temporary files in one folder, which a signal removes before it ends the process.
pub fn install() -> io::Result<()> {
    // A write past the limit on a file's size then fails with a message, as on a full disk.
    // SAFETY: the call takes plain numbers, and an ignored signal runs no code.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    let folder = tempfile::Builder::new().prefix("casper-").tempdir()?.keep();
    let _ = tempfile::env::override_temp_dir(TEMPORARY.get_or_init(|| folder));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let listen = async { io::Result::Ok((signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?)) };
    let (mut interrupt, mut terminate) = runtime.block_on(listen)?;
    thread::spawn(move || {
        let number = runtime.block_on(async {
            tokio::select! {
                _ = interrupt.recv() => libc::SIGINT,
                _ = terminate.recv() => libc::SIGTERM,
            }
        });
        // Other threads fail once their files are gone. Holding the lock keeps them from printing those errors.
        let _silence = io::stderr().lock();
        eprintln!("{}interrupted", if io::stderr().is_terminal() { "\r\x1b[2K" } else { "" });
        remove_temporary_files();
        // A shell stops its script only if we die of the signal itself.
        // SAFETY: both calls take plain numbers, and restoring the default action cannot upset another thread.
        unsafe {
            libc::signal(number, libc::SIG_DFL);
            libc::raise(number);
        }
        process::exit(128 + number);
    });
    Ok(())
}

pub fn remove_temporary_files() {
    if let Some(folder) = TEMPORARY.get() {
        let _ = fs::remove_dir_all(folder);
    }
}
