//! Grades an outside interpreter on a golden case in a language from a rules file.

use std::io;

use lamcheck_oracle::{Behaviour, Expectation, Runner};
use lamcheck_proofs::Symbols;
use lamcheck_rules::{Conversation, Language, Reply};

use crate::grade_target::{DEAD, NO_FUEL, endless, verdict};
use crate::{Case, Expected, Grade};

/// The fuel in which a case that is said to diverge must not end.
const PLENTY: u64 = 1_000_000;

impl Case {
    /// Runs this case, which is in `language`, on a target. Gives `None` if it is a query, which only
    /// the rules can answer. Fails if the target cannot be started.
    ///
    /// Unless the target `is_alive`, and so can run some program, its failures prove nothing.
    pub fn run_in_on(
        &self,
        language: &Language,
        runner: &Runner<Conversation>,
        is_alive: bool,
    ) -> io::Result<Option<Grade>> {
        let undecided = |reason: &str| Ok(Some(Grade::Undecided(reason.to_owned())));
        let query = language.read(&self.term, 0).ok();
        let source = match runner.protocol.source(&self.term) {
            Some(source) => source,
            None if query.is_some() => return Ok(None),
            None => self.term.clone(),
        };
        let ours = query.as_ref().map(|query| language.evaluate(query, PLENTY, Symbols::Ascii));
        let has_ended = matches!(ours, Some(Reply::Holds { .. }));
        // A case that does not say what is printed leaves that to the rules.
        let output =
            self.output.as_deref().or(ours.as_ref().map(Reply::printed)).unwrap_or_default();
        let is_open = ours.as_ref().is_some_and(|own| !has_ended || own.unspecified().is_some());
        let mut expected = Expectation::stated(output, None);
        match &self.expected {
            Some(Expected::Diverges) if has_ended => return undecided(NO_FUEL),
            Some(Expected::Value(value)) => expected.value = Some(value.trim().to_owned()),
            None if self.output.is_none() || runner.protocol.has_value => {
                return undecided("it states no result");
            }
            None => expected.value = Some(String::new()),
            Some(_) if !is_alive => return undecided(DEAD),
            Some(Expected::Exit(status)) => expected.status = Some(*status),
            Some(_) => {}
        }
        let did = runner.run(&source, &expected)?;
        let is_right = did.meets(&expected, &*runner.protocol);
        let prints = expected.value.is_some() || expected.status.is_some();
        let is_allowed = || {
            let all = query.iter().zip(&ours).flat_map(|(query, first)| {
                let others = language.other_replies(query, first, PLENTY, Symbols::Ascii);
                let first = (!others.is_empty()).then(|| first.clone());
                others.into_iter().chain(first)
            });
            all.map(|reply| runner.protocol.expectation(&reply))
                .any(|own| did.meets(&own, &*runner.protocol))
        };
        Ok(Some(match (&self.expected, &did) {
            (Some(Expected::Diverges), _) => endless(&did, &self.term),
            (Some(Expected::NoRule), Behaviour::Answered(answer))
                if runner.protocol.is_no_value(answer) =>
            {
                Grade::Undecided(format!(
                    "the target gave {did}, which may be its way to say that no rule applies"
                ))
            }
            _ if !is_right
                && prints
                && is_open
                && self.output.is_none()
                && !runner.protocol.has_lines =>
            {
                Grade::Undecided(
                    "the rules do not settle what it prints: state the `output`".to_owned(),
                )
            }
            _ if !is_right && is_allowed() => {
                Grade::Undecided(format!("the target gave {did}, which the rules allow too"))
            }
            _ => verdict(is_right, expected.told(), &did),
        }))
    }
}
