//! `lamcheck diff`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Mutex;

use clap::Args;
use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Bug, DiffReport, Symptom};
use lamcheck_semantics::{Dialect, Fuel};
use serde_json::json;

use crate::flags::campaign::{CampaignArgs, INPUT, note};
use crate::flags::options::Options;
use crate::flags::target::{self, TargetArgs};
use crate::io::diagnostic::Diagnostic;
use crate::io::file::{ensure_writable, write_file};
use crate::io::input::InputArgs;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::bugs::Bugs;
use crate::report::junit;

/// Test an outside interpreter: find the programs that it gets wrong, shrink them, name the fault
#[derive(Args)]
#[command(after_help = "Examples:\n  lamcheck diff -- ./my-scheme {}\n  \
                        lamcheck diff --target guile --time 30s\n  \
                        lamcheck diff --dialect lambda --strategy normal -- python3 normalise.py")]
pub struct Diff {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    campaign: CampaignArgs,
    #[command(flatten)]
    target: TargetArgs,
    /// Write what probing learnt as a profile, for --target; - is standard output
    #[arg(long, value_name = "FILE.yaml", conflicts_with_all = INPUT)]
    save_profile: Option<PathBuf>,
}

impl Diff {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let Diff { input, campaign, target, save_profile } = self;
        options.keep_apart(campaign.files().chain(&input.file).chain(target.files()))?;
        // The profile that is read may be the one to bring up to date.
        let outputs: Vec<_> = campaign.files().chain(&save_profile).collect();
        options.keep_apart(outputs.iter().copied().chain(&target.junit))?;
        out.make_way_for(outputs.iter().copied().chain(&target.junit), options)?;
        save_profile.iter().try_for_each(|path| ensure_writable(path))?;
        campaign.refuse_input(input.file.as_ref())?;
        campaign.prepare(None)?;
        let outsider = target
            .outsider(options, &outputs)?
            .ok_or_else(|| target::no_target("no interpreter to test"))?;
        let by_name = input.file.as_deref().and_then(Dialect::of_path);
        let dialect = outsider.file.dialect.or(by_name).unwrap_or(Dialect::Scheme);
        let (process, mut diff) = outsider.prepare(dialect, None)?;
        let strategy = diff.profile.strategy;
        if select(ALL, dialect, strategy).is_empty()
            || strategy.is_strong() && dialect != Dialect::Lambda
        {
            let message =
                format!("`diff` has no `{dialect}` programs for the strategy `{strategy}`");
            return Err(Failure::with_help(message, "normal forms are for --dialect lambda"));
        }
        (diff.seed, diff.cases) = (campaign.seed()?, campaign.count(diff.cases));
        (diff.size, diff.shard) =
            (campaign.size.unwrap_or(diff.size), campaign.shard.unwrap_or_default());
        (diff.time, diff.jobs) = (campaign.time(), campaign.jobs());
        diff.fuel = match options.fuel {
            Some(Fuel::Betas(fuel)) => fuel,
            Some(Fuel::Unlimited) => u64::MAX,
            None => diff.fuel,
        };
        let options = Options { dialect: Some(dialect), ..options.clone() };
        let given =
            input.is_given().then(|| input.read(&options)).transpose()?.map(|input| input.cases());
        let (empty, width) = (DiffReport::default(), out.width());
        let bugs = Bugs {
            diff: &diff,
            report: &empty,
            outsider: &outsider,
            given: given.is_some(),
            ascii: options.ascii,
            width,
        };
        // Results that must be one document come at the end, and the findings meanwhile as notes.
        let is_live = !options.json && options.output.is_none();
        let shown = Mutex::new((&mut *out, Vec::new()));
        let report = campaign.watch(diff.cases, &diff.progress, |bar| {
            let announce = |bug: &Bug| {
                let Ok(mut shown) = shown.lock() else { return };
                let (out, order) = &mut *shown;
                order.push(bug.source.clone());
                bar.suspend(|| match is_live {
                    // A stream that has failed fails again for the summary.
                    true => drop(write!(out, "{}", bugs.entry(order.len(), bug)).and(out.flush())),
                    false => note(&format!("found: {}", Bugs::headline(bug))),
                });
            };
            diff.run_announcing(&process, given.as_deref(), &announce)
        });
        let mut report = report.map_err(|error| outsider.will_not_start(error))?;
        if let Ok((_, order)) = shown.into_inner()
            && is_live
        {
            report.bugs.sort_by_key(|bug| order.iter().position(|source| *source == bug.source));
        }
        let bugs = Bugs { report: &report, ..bugs };
        let json = || {
            let plan = json!({"command": "diff", "dialect": dialect.name(), "strategy": strategy.name(), "target": outsider.flags});
            campaign.label(bugs.json(), plan)
        };
        match options.json {
            true => out.json(&json())?,
            false if is_live => write!(out, "{bugs}")?,
            false => {
                let entries = (1..).zip(&report.bugs).map(|(number, bug)| bugs.entry(number, bug));
                write!(out, "{}{bugs}", entries.collect::<String>())?
            }
        }
        out.flush()?;
        report.warnings().iter().for_each(|warning| Diagnostic::warning(warning).emit());
        if let Some(path) = &save_profile {
            match bugs.profile() {
                Some(text) => write_file(path, text)?,
                None => Diagnostic::warning("nothing was learnt, so no profile was written").emit(),
            }
        }
        target.junit.iter().try_for_each(|path| write_file(path, junit::of_bugs(&bugs)))?;
        campaign.publish(json)?;
        campaign
            .save(None, report.bugs.iter().filter(|bug| bug.symptom != Symptom::OnlyInCompany))?;
        Ok(report.verdict().into())
    }
}
