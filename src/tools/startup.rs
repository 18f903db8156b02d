//! Two ways to make Dafny start sooner. Neither changes what it proves, and it works without them.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Command, ToolError, Toolbox, digest, fingerprint};

/// Debian's launcher, the Mono that it starts, and the assemblies in which a proof spends its time.
const LAUNCHER: &str = "/usr/bin/dafny";
const MONO: &str = "/usr/bin/cli";
const ASSEMBLIES: [&str; 19] = [
    "/usr/lib/dafny/Dafny.exe",
    "/usr/lib/dafny/DafnyPipeline.dll",
    "/usr/lib/boogie/BoogieAbsInt.dll",
    "/usr/lib/boogie/BoogieBasetypes.dll",
    "/usr/lib/boogie/BoogieCodeContractsExtender.dll",
    "/usr/lib/boogie/BoogieCore.dll",
    "/usr/lib/boogie/BoogieExecutionEngine.dll",
    "/usr/lib/boogie/BoogieGraph.dll",
    "/usr/lib/boogie/BoogieModel.dll",
    "/usr/lib/boogie/BoogieParserHelper.dll",
    "/usr/lib/boogie/BoogieVCExpr.dll",
    "/usr/lib/boogie/BoogieVCGeneration.dll",
    "/usr/lib/boogie/Provers.SMTLib.dll",
    "/usr/lib/mono/4.5/System.dll",
    "/usr/lib/mono/4.5/System.Configuration.dll",
    "/usr/lib/mono/4.5/System.Core.dll",
    "/usr/lib/mono/4.5/System.Numerics.dll",
    "/usr/lib/mono/4.5/System.Runtime.Caching.dll",
    "/usr/lib/mono/4.5/System.Xml.dll",
];

/// When this process finished compiling Dafny. It is locked while that is under way.
static COMPILED_AT: Mutex<Option<Instant>> = Mutex::new(None);

/// Compiles Dafny to machine code, which the first proof would otherwise wait for.
pub fn precompile(tools: &Toolbox) -> Result<(), ToolError> {
    precompiled(tools, tools.dafny()?);
    Ok(())
}

/// When Dafny became ready, if this process had to compile it. Waits if that is under way.
pub fn precompiled_at() -> Option<Instant> {
    *COMPILED_AT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has Mono load Dafny as machine code, which is compiled once and kept in the cache.
pub fn precompiled(tools: &Toolbox, dafny: Command) -> Command {
    if dafny.program().canonicalize().ok().as_deref() != Some(Path::new(LAUNCHER)) {
        return dafny;
    }
    let mut compiled_at = COMPILED_AT.lock().unwrap_or_else(PoisonError::into_inner);
    let key = digest(ASSEMBLIES.iter().chain([&MONO]).map(|file| fingerprint(Path::new(file))));
    let fill = |folder: &Path| compile(folder).map(|()| *compiled_at = Some(Instant::now()));
    let folder = tools.cache().folder(&format!("dafny/{}", &key[..16]), fill);
    // Mono splits its options at spaces, hence the quotes. It splits this path at colons, so a path with one cannot be
    // used.
    match folder.ok().as_deref().and_then(Path::to_str).filter(|path| !path.contains(['"', '\\', ':'])) {
        Some(path) => dafny.env("MONO_ENV_OPTIONS", format!("\"--aot-path={path}\"")),
        None => dafny,
    }
}

/// An assembly that Mono fails on is left to its JIT.
fn compile(folder: &Path) -> io::Result<()> {
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(assembly) = ASSEMBLIES.get(next.fetch_add(1, Ordering::Relaxed)) {
            let output = format!("--aot=outfile={}.so", assembly.rsplit('/').next().unwrap_or_default());
            Command::new(MONO).args([&output, *assembly]).dir(folder).run_for(Duration::from_secs(300))?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let helper = scope.spawn(work);
        work().and(helper.join().expect("compiling does not panic"))
    })
}

/// The script that Dafny runs in place of Z3, so that it need not send all definitions again for each lemma.
pub fn incremental_solver(tools: &Toolbox) -> io::Result<PathBuf> {
    const SCRIPT: &str = include_str!("../../dafny-templates/z3.sh");
    let folder = tools.cache().folder(&format!("solver/{}", &digest([SCRIPT])[..16]), |folder| {
        fs::write(folder.join("z3.sh"), SCRIPT)?;
        fs::set_permissions(folder.join("z3.sh"), Permissions::from_mode(0o755))
    })?;
    Ok(folder.join("z3.sh"))
}
