//! `lamcheck diff`

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;

use clap::Args;
use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Bug, Features, Progress, Symptom, shell_quoted};
use lamcheck_semantics::{Dialect, Fuel, Rule};
use serde_json::Value;

use crate::flags::campaign::{CampaignArgs, INPUT, note};
use crate::flags::options::Options;
use crate::flags::target::{self, Outsider, TargetArgs};
use crate::io::diagnostic::Diagnostic;
use crate::io::file::{ensure_writable, write_file};
use crate::io::input::InputArgs;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::bugs::{Bugs, Entry};
use crate::report::counts::table;
use crate::report::junit;

/// Test an outside interpreter: find the programs that it gets wrong, shrink them, name the fault
#[derive(Args)]
#[command(after_help = "Examples:\n  lamcheck diff -- ./my-scheme {}\n  \
                        lamcheck diff --target guile --time 30s\n  \
                        lamcheck diff --language lox -- ./clox {}\n  \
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

/// A test that is ready to start.
pub struct Test<'a> {
    /// How many programs it generates, over all shards.
    pub cases: u64,
    pub progress: Progress,
    /// Does it, and tells of each bug once that is confirmed.
    pub run: Box<Run<'a>>,
}

type Run<'a> = dyn FnOnce(&Announce) -> io::Result<Bugs> + 'a;
pub type Announce<'a> = dyn Fn(Entry) + Sync + 'a;

impl Diff {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let Diff { input, campaign, target, save_profile } = &self;
        options.keep_apart(campaign.files().chain(&input.file).chain(target.files()))?;
        // The profile that is read may be the one to bring up to date.
        let outputs: Vec<_> = campaign.files().chain(save_profile).collect();
        options.keep_apart(outputs.iter().copied().chain(&target.junit))?;
        out.make_way_for(outputs.iter().copied().chain(&target.junit), options)?;
        let options = &target.with_language(options)?;
        let language = options.rules()?;
        for path in language.iter().flat_map(|language| language.paths()) {
            options
                .keep_apart(outputs.iter().copied().chain(&target.junit).chain([&path.into()]))?;
        }
        save_profile.iter().try_for_each(|path| ensure_writable(path))?;
        campaign.refuse_input(input.file.as_ref())?;
        campaign.prepare(options.language.as_deref())?;
        let outsider = target
            .outsider(options, &outputs)?
            .ok_or_else(|| target::no_target("no interpreter to test"))?;
        let test = match &language {
            Some(language) => crate::rules::diff::test(
                language,
                (input, campaign),
                &outsider,
                options,
                out.width(),
            )?,
            None => self.of_dialect(&outsider, options, out.width())?,
        };
        // Results that must be one document come at the end, and the findings meanwhile as notes.
        let is_live = !options.json && options.output.is_none();
        let shown = Mutex::new((&mut *out, Vec::new()));
        let bugs = campaign.watch(test.cases, &test.progress, |bar| {
            (test.run)(&|entry: Entry| {
                let Ok(mut shown) = shown.lock() else { return };
                let (out, order) = &mut *shown;
                order.push(entry.account.source.clone());
                bar.suspend(|| match is_live {
                    // A stream that has failed fails again for the summary.
                    true => drop(write!(out, "{}", entry.numbered(order.len())).and(out.flush())),
                    false => note(&format!("found: {}", entry.headline())),
                });
            })
        });
        let mut bugs = bugs.map_err(|error| outsider.will_not_start(error))?;
        if let Ok((_, order)) = shown.into_inner()
            && is_live
        {
            bugs.entries.sort_by_key(|e| order.iter().position(|own| *own == e.account.source));
        }
        let json = || {
            let (command, target) =
                (("command", "diff".into()), ("target", outsider.flags.clone()));
            let plan = [command].into_iter().chain(bugs.subject.clone()).chain([target]);
            campaign.label(bugs.json(), Value::from_iter(plan))
        };
        match options.json {
            true => out.json(&json())?,
            false if is_live => write!(out, "{bugs}")?,
            false => {
                let entries = (1..).zip(&bugs.entries).map(|(number, e)| e.numbered(number));
                write!(out, "{}{bugs}", entries.collect::<String>())?
            }
        }
        out.flush()?;
        bugs.totals.warnings().iter().for_each(|warning| Diagnostic::warning(warning).emit());
        if let Some(path) = save_profile {
            match &bugs.profile {
                Some(text) => write_file(path, text)?,
                None => Diagnostic::warning("nothing was learnt, so no profile was written").emit(),
            }
        }
        target.junit.iter().try_for_each(|path| write_file(path, junit::of_bugs(&bugs)))?;
        campaign.publish(json)?;
        campaign.save(options.language.as_deref(), bugs.additions)?;
        Ok(bugs.totals.verdict().into())
    }

    fn of_dialect<'a>(
        &self,
        outsider: &'a Outsider,
        options: &Options,
        width: usize,
    ) -> Result<Test<'a>, Failure> {
        let Diff { input, campaign, .. } = self;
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
        let (cases, progress, ascii) = (diff.cases, diff.progress.clone(), options.ascii);
        let run = move |announce: &Announce| {
            let entry = |bug: &Bug| {
                let replay = format!("{} {}", replay(bug, &diff), outsider.flags);
                Entry::new(bug.account(), bug.proof(ascii), replay, width)
            };
            let report =
                diff.run_announcing(&process, given.as_deref(), &|bug| announce(entry(bug)))?;
            let (totals, learnt) = (report.totals(), report.profile.as_ref());
            let features = totals.settled(&Features::all(dialect, strategy).0);
            let fired = Rule::ALL.iter().map(|rule| (rule, report.rules[*rule]));
            let alone = report.bugs.iter().filter(|bug| bug.symptom != Symptom::OnlyInCompany);
            Ok(Bugs {
                target: outsider.name.clone(),
                subject: vec![("dialect", dialect.to_string()), ("strategy", strategy.to_string())],
                seed: given.is_none().then_some(diff.seed),
                entries: report.bugs.iter().map(entry).collect(),
                totals,
                steps: report.betas,
                rules: table(fired.filter(|(_, count)| *count > 0)),
                habits: learnt.map_or(Vec::new(), |all| all.additions_to(&diff.profile)),
                profile: learnt.map(|all| outsider.file.with_findings(all, &features)),
                additions: alone.map(Into::into).collect(),
                width,
            })
        };
        Ok(Test { cases, progress, run: Box::new(run) })
    }
}

/// The start of the command that shows `bug` again. It carries the program and not the seed, unless
/// the program is right by itself.
fn replay(bug: &Bug, diff: &lamcheck_oracle::Diff) -> String {
    let lamcheck_oracle::Diff { seed, cases, size, shard, .. } = diff;
    let mut command = "lamcheck diff".to_owned();
    if bug.dialect != Dialect::Scheme {
        command += &format!(" --dialect {}", bug.dialect);
    }
    if bug.strategy != bug.dialect.strategy() {
        command += &format!(" --strategy {}", bug.strategy);
    }
    match bug.symptom {
        Symptom::OnlyInCompany => {
            format!("{command} --seed {seed} --cases {cases} --size {size} --shard {shard}")
        }
        _ => format!("{command} -e {}", shell_quoted(&bug.source)),
    }
}
