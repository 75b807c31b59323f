//! `diff`: tests an interpreter of a language from a rules file.

use lamcheck_corpus::Addition;
use lamcheck_oracle::shell_quoted;
use lamcheck_rules::{Bug, Language};

use super::input::Input;
use crate::commands::diff::{Announce, Test};
use crate::flags::campaign::CampaignArgs;
use crate::flags::options::Options;
use crate::flags::target::{Outsider, shell_words};
use crate::io::input::InputArgs;
use crate::io::status::Failure;
use crate::report::bugs::{Bugs, Entry};
use crate::report::counts::table;

pub fn test<'a>(
    language: &'a Language,
    (input, campaign): (&InputArgs, &CampaignArgs),
    outsider: &'a Outsider,
    options: &'a Options,
    width: usize,
) -> Result<Test<'a>, Failure> {
    let (process, mut diff) = outsider.prepare_for_rules(language)?;
    let settings = &mut diff.settings;
    (settings.seed, settings.cases) = (campaign.seed()?, campaign.count(settings.cases));
    (settings.size, settings.shard) =
        (campaign.size.unwrap_or(settings.size), campaign.shard.unwrap_or_default());
    (settings.time, diff.jobs) = (campaign.time(), campaign.jobs());
    diff.symbols = options.notation().symbols();
    let mut given = None;
    if input.is_given() {
        let input = Input::read(language, input, options)?;
        let texts =
            input.queries()?.into_iter().map(|(_, range)| input.source.text[range].to_owned());
        (given, diff.fuel) = (Some(Vec::from_iter(texts)), input.fuel(diff.fuel));
    }
    let (cases, progress) = (diff.settings.cases, diff.settings.progress.clone());
    let path = options.language.as_ref().map_or(String::new(), |path| path.display().to_string());
    let run = move |announce: &Announce| {
        let entry = |Bug { account, proof }: Bug| {
            let (name, text) =
                (shell_words(std::slice::from_ref(&path)), shell_quoted(&account.source));
            let replay = format!("lamcheck diff --language {name} -e {text} {}", outsider.flags);
            Entry::new(account, proof, replay, width)
        };
        let report = diff.run(&process, given.as_deref(), &|bug| announce(entry(bug)))?;
        let addition = |Bug { account, .. }: &Bug| {
            let name = account.diagnosis.first().copied().unwrap_or(account.symptom.name());
            let note = format!("A target gave {}", account.actual);
            Addition::in_rules(language, name, Some(note), &account.source)
        };
        let (features, learnt) =
            (report.totals.settled(&diff.features().0), report.profile.as_ref());
        Ok(Bugs {
            target: outsider.name.clone(),
            subject: vec![("language", language.name().to_owned())],
            seed: given.is_none().then_some(diff.settings.seed),
            additions: report.bugs.iter().map(addition).collect(),
            entries: report.bugs.into_iter().map(entry).collect(),
            steps: report.judgments,
            rules: table(report.rules.into_iter()),
            habits: learnt.map_or(Vec::new(), |all| all.additions_to(&diff.profile)),
            profile: learnt.map(|all| outsider.file.with_findings_in_rules(&path, all, &features)),
            totals: report.totals,
            width,
        })
    };
    Ok(Test { cases, progress, run: Box::new(run) })
}
