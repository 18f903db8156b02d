//! Says why search found nothing.

use std::time::Instant;

use super::journal::{Journal, Standing};
use super::{Search, Synthesizer};
use crate::ir::{OutputId, Reason, Refusal};
use crate::prove::Verdict;

/// `unsolved` is an output without a candidate, and its walk.
pub fn of(search: &Search, journal: &Journal, unsolved: Option<(OutputId, usize)>) -> Refusal {
    if let Some(refusal) = of_solver(journal, search.synthesizers.last()) {
        return refusal;
    }
    match journal.abandoned.last() {
        Some((_, Verdict::TimedOut)) => return out_of_time("the proof"),
        Some((_, Verdict::Rejected { obligation, .. })) => {
            return Refusal::new(Reason::NotProved, obligation.unmet());
        }
        _ if Instant::now() >= search.deadline => return out_of_time("the search"),
        _ => {}
    }
    let Some((output, walk)) = unsolved else { return Refusal::new(Reason::NoSummary, "the loop has no layout") };
    let output = search.fragment.output(output);
    let rejection = journal.walks[walk].attempts.iter().find_map(|attempt| match attempt.outcome {
        Standing::Rejected(obligation) => Some(obligation),
        _ => None,
    });
    if let Some(obligation) = rejection {
        let message = format!("no summary of `{}` was proved: {}", output.name, obligation.unmet());
        return Refusal::new(Reason::NotProved, message).at(output.written_at);
    }
    let message = format!("no reducer in the grammar follows the updates of `{}`", output.name);
    let refusal = Refusal::new(Reason::NoSummary, message)
        .at(output.written_at)
        .help("an update lifts when the effect of many elements can be summed up without knowing the running value");
    match output.read_at.filter(|read| *read != output.written_at) {
        Some(read) => refusal.label(read, "reads the running value"),
        None => refusal,
    }
}

/// A refusal if this synthesizer failed or ran out of time. Callers pass the last one, since no other takes over.
pub fn of_solver(journal: &Journal, synthesizer: Option<&&dyn Synthesizer>) -> Option<Refusal> {
    let name = synthesizer?.name();
    let attempts = journal.walks.iter().flat_map(|walk| &walk.attempts);
    attempts.filter(|attempt| attempt.synthesizer == name).find_map(|attempt| match &attempt.outcome {
        Standing::Failed(why) => Some(Refusal::new(Reason::SolverFailed, why)),
        Standing::TimedOut => Some(out_of_time(&format!("the search with {name}"))),
        _ => None,
    })
}

/// `what` is the step that was under way.
pub fn out_of_time(what: &str) -> Refusal {
    Refusal::new(Reason::Timeout, format!("{what} ran out of time")).help("`--timeout` allows more")
}
