//! Why an attempt to lower a loop ends early.

use crate::ir::Refusal;

pub type Lowered<T> = Result<T, Interrupt>;

pub enum Interrupt {
    /// The loop, or this part of it, cannot be translated.
    Refused(Refusal),
    /// Lowering has learnt a fact that changes the meaning of earlier code, and must start again.
    Restart,
}

impl From<Refusal> for Interrupt {
    fn from(refusal: Refusal) -> Interrupt {
        Interrupt::Refused(refusal)
    }
}

impl Interrupt {
    /// Adds advice for the user to a refusal.
    pub fn help(self, help: &str) -> Interrupt {
        match self {
            Interrupt::Refused(refusal) => refusal.help(help).into(),
            Interrupt::Restart => Interrupt::Restart,
        }
    }

    /// Replaces a refusal by one that tells the user more. A restart stays a restart.
    pub fn explained_by(self, better: Interrupt) -> Interrupt {
        match self {
            Interrupt::Refused(_) => better,
            Interrupt::Restart => Interrupt::Restart,
        }
    }
}
