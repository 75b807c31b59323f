//! `lamcheck diff`

use std::io::Write;

use clap::Args;
use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::Symptom;
use lamcheck_semantics::{Dialect, Fuel};
use serde_json::json;

use crate::campaign::CampaignArgs;
use crate::diagnostic::Diagnostic;
use crate::file::write_file;
use crate::input::InputArgs;
use crate::options::Options;
use crate::output::Output;
use crate::render::bugs::Bugs;
use crate::render::junit;
use crate::status::{Failure, Status};
use crate::target::{self, TargetArgs};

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
}

impl Diff {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let Diff { input, campaign, target } = self;
        options.keep_apart(campaign.files().chain(&input.file).chain(target.files()))?;
        out.make_way_for(campaign.files().chain(&target.junit), options)?;
        campaign.prepare()?;
        let outsider = target
            .outsider(options, &campaign.files().collect::<Vec<_>>())?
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
            return Err(Diagnostic::error(message)
                .help(Some("normal forms are for --dialect lambda"))
                .into());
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
        let report = campaign.watch(diff.cases, &diff.progress, || match &given {
            Some(cases) => diff.run_on(&process, cases),
            None => diff.run(&process),
        });
        let report = report.map_err(|error| outsider.will_not_start(error))?;

        let bugs = Bugs {
            diff: &diff,
            report: &report,
            outsider: &outsider,
            given: given.is_some(),
            ascii: options.ascii,
            width: out.width(),
        };
        let json = || {
            let plan = json!({"command": "diff", "dialect": dialect.name(), "strategy": strategy.name(), "target": outsider.flags});
            campaign.label(bugs.json(), plan)
        };
        match options.json {
            true => out.json(&json())?,
            false => write!(out, "{bugs}")?,
        }
        out.flush()?;
        report.shortfalls.iter().for_each(|shortfall| Diagnostic::warning(shortfall).emit());
        target.junit.iter().try_for_each(|path| write_file(path, junit::of_bugs(&bugs)))?;
        campaign.publish(json)?;
        campaign.save(report.bugs.iter().filter(|bug| bug.symptom != Symptom::OnlyInCompany))?;
        Ok(report.verdict().into())
    }
}
