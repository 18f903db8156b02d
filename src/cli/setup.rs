//! `casper setup` and `casper doctor`.

use std::io::{self, IsTerminal};

use anyhow::Result;

use super::{Exit, print};
use crate::report::terminal::{Palette, counted};
use crate::tools::{Command, Target, ToolError, Toolbox, smoke, startup, system};

pub fn setup(tools: &Toolbox, targets: &[Target], yes: bool) -> Result<Exit> {
    let packages = system::missing_packages(tools);
    if !packages.is_empty() {
        let commands = system::install_commands(&packages).map(|words| words.join(" ")).join(" && ");
        eprintln!("Some system packages are missing. This installs them:\n  {commands}");
        if !yes && !agrees()? {
            eprintln!("Nothing was installed. Run that command, or `casper setup --yes`.");
            return Ok(Exit::Tool);
        }
        system::install(&packages)?;
    }
    tools.javac()?;
    startup::precompile(tools)?;
    for target in targets {
        target.jars(tools.cache())?;
    }
    eprintln!("Casper is ready. `casper doctor` tries each tool.");
    Ok(Exit::Finished)
}

fn agrees() -> io::Result<bool> {
    let mut answer = String::new();
    if io::stdin().is_terminal() {
        eprint!("Run it? [y/N] ");
        io::stdin().read_line(&mut answer)?;
    }
    Ok(matches!(answer.trim(), "y" | "Y" | "yes"))
}

pub fn doctor(tools: &Toolbox) -> Result<Exit> {
    let palette = Palette::of(&io::stdout());
    let mut exit = Exit::Finished;
    let mut show = |name: &str, required: bool, finding: Result<String, ToolError>| {
        let (verdict, text) = match finding {
            Ok(text) => (palette.good("ok     "), text),
            Err(ToolError::Missing { install, .. }) if !required => {
                (palette.middling("absent "), format!("optional; install it with: {install}"))
            }
            Err(error) => {
                exit = Exit::Tool;
                (palette.bad("failed "), error.to_string())
            }
        };
        print(format!("{verdict} {name:8} {}\n", text.replace('\n', "\n               ")))
    };
    let at = |tool: &Command, version: String| format!("{version} at {}", tool.program().display());
    show("jdk", true, tools.javac().and_then(|javac| Ok(at(&javac, smoke::jdk(tools)?))))?;
    let dafny = |dafny: Command| smoke::dafny(&dafny).and_then(|()| Ok(at(&dafny, smoke::dafny_version(&dafny)?)));
    show("dafny", true, tools.dafny().and_then(dafny))?;
    show("sketch", false, tools.sketch().and_then(|sketch| Ok(at(&sketch, smoke::sketch(&sketch)?))))?;
    for target in Target::ALL {
        show(target.name(), false, engine(tools, target))?;
    }
    print(format!("The cache is {}\n", tools.cache().root().display()))?;
    Ok(exit)
}

fn engine(tools: &Toolbox, target: Target) -> Result<String, ToolError> {
    let missing = || ToolError::Missing { tool: target.name(), install: format!("casper setup --target {target}") };
    let jars = target.installed_jars(tools.cache())?.ok_or_else(missing)?;
    Ok(match jars.first().and_then(|jar| jar.parent()) {
        Some(folder) => format!("{} in {}", counted(jars.len(), "jar"), folder.display()),
        None => "part of the JDK".to_owned(),
    })
}
