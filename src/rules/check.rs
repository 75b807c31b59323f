//! `check`: tests the examples and the properties of a language.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use lamcheck_harness::{Campaign, Counts};
use lamcheck_rules::{Cases, Checked, Checker, Language, Refusal, nearest};
use lamcheck_semantics::Fuel;
use serde_json::json;

use super::input::Input;
use crate::flags::campaign::CampaignArgs;
use crate::flags::options::Options;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::properties::Summary;

/// The fuel for an instance that the user gives.
const GIVEN_FUEL: u64 = 1_000_000;

pub struct Check<'a> {
    pub language: &'a Language,
    /// The language as the user named it.
    pub name: &'a Path,
    pub laws: &'a [String],
    pub campaign: &'a CampaignArgs,
    pub options: &'a Options,
}

impl Check<'_> {
    /// Checks the instances in `input`, or else `count` cases.
    pub fn run(
        &self,
        input: Option<Input>,
        count: u64,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let (start, language, options) = (Instant::now(), self.language, self.options);
        self.campaign.prepare(Some(self.name))?;
        let mut laws = self.picked()?;
        let mut cases = Cases::new(language, self.campaign.seed()?);
        cases.laws.retain(|law| laws.contains(law));
        (cases.size, cases.symbols) =
            (self.campaign.size.unwrap_or(cases.size), options.notation().symbols());
        let checked = match &input {
            Some(input) => {
                cases.fuel = input.fuel(GIVEN_FUEL);
                let checker = Checker::new(language, &cases);
                let mut checked = Checked::default();
                for (own, _) in input.entries(|text, offset| checker.instance(text, offset))? {
                    checked.absorb(&own);
                }
                laws.retain(|law| checked.tallies.contains_key(law));
                checked
            }
            None => self.generate(&mut cases, laws.contains(&Cases::EXAMPLES), count)?,
        };
        let summary = Summary {
            check: self,
            cases: &cases,
            laws,
            checked: &checked,
            source: input.map(|input| input.source.name),
            seconds: start.elapsed().as_secs_f64(),
        };
        let json = || {
            let plan = json!({
                "command": "check", "language": language.name(), "rules": language.digest(),
                "laws": summary.laws, "fuel": cases.fuel.to_string(),
            });
            self.campaign.label(summary.json(), plan)
        };
        match options.json {
            true => out.json(&json())?,
            false => write!(out, "{}", summary.text(out.width()))?,
        }
        out.flush()?;
        summary.warnings().iter().for_each(Diagnostic::emit);
        self.campaign.publish(json)?;
        self.campaign.save(Some(self.name), &checked.findings)?;
        Ok(summary.verdict().into())
    }

    /// The names of what is to be tested. Of a property that cannot be run, it says why.
    fn picked(&self) -> Result<Vec<&'static str>, Failure> {
        let all = self.language.laws();
        let examples = self.language.examples().next().map(|_| Cases::EXAMPLES);
        let mut names: Vec<_> =
            examples.into_iter().chain(all.iter().map(|law| law.name)).collect();
        if let Some(unknown) = self.laws.iter().find(|law| !names.contains(&law.as_str())) {
            let help = match nearest(unknown, names.iter().copied()) {
                Some(guess) => format!("did you mean `{guess}`?"),
                None if names.is_empty() => "it has none".to_owned(),
                None => format!("it has {}", names.join(", ")),
            };
            return Err(Failure::with_help(
                format!("{} has no property `{unknown}`", self.language.name()),
                help,
            ));
        }
        names.retain(|name| self.laws.is_empty() || self.laws.iter().any(|law| law == name));
        for law in all.iter().filter(|law| names.contains(&law.name)) {
            let message = format!("the property `{}` cannot be tested", law.name);
            match &law.obstacle {
                Some(Refusal::Unrunnable(reason)) => {
                    Diagnostic::warning(format!("{message}: {}", reason.remark.message)).emit()
                }
                Some(Refusal::Unreadable(remark)) => {
                    Diagnostic::warning(format!("{message}: {}", remark.message))
                        .help(remark.help.clone())
                        .emit()
                }
                None => {}
            }
        }
        Ok(names)
    }

    fn generate(
        &self,
        cases: &mut Cases,
        has_examples: bool,
        count: u64,
    ) -> Result<Checked, Failure> {
        cases.fuel = match self.options.fuel {
            Some(Fuel::Betas(fuel)) => fuel,
            Some(Fuel::Unlimited) => return Err(Failure::new(crate::commands::check::NEEDS_FUEL)),
            None => cases.fuel,
        };
        let mut campaign =
            Campaign::new(cases.clone(), if cases.laws.is_empty() { 0 } else { count });
        (campaign.time, campaign.jobs) = (self.campaign.time(), self.campaign.jobs());
        campaign.shard = self.campaign.shard.unwrap_or_default();
        Ok(self.campaign.watch(count, &campaign.progress.clone(), |_| {
            let mut checked = Checked::default();
            // The examples go with the first case.
            if has_examples && campaign.shard.share_of(1) == 1 {
                checked = Checker::new(self.language, cases).examples(Language::FUEL);
                campaign
                    .cases
                    .laws
                    .retain(|law| checked.findings.iter().all(|found| found.law != *law));
            }
            checked.absorb(&self.language.check(&campaign));
            checked
        }))
    }
}
