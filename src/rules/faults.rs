//! `lamcheck faults --language`: which mutants of the rules the examples and the properties miss.

use std::io::Write;
use std::path::Path;

use lamcheck_corpus::Addition;
use lamcheck_rules::{Catch, Fate, Language, Limit, MutantId, Mutants, MutationPlan, SuiteCase};
use lamcheck_semantics::harmless;
use serde_json::{Value, json};

use crate::commands::faults::{Faults, unknown};
use crate::flags::campaign::{CampaignArgs, note};
use crate::flags::language::refuse_flags;
use crate::flags::options::Options;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::counts::{counted, grouped};
use crate::report::version::VERSION;

/// How many cases of the properties a mutant gets.
const CASES: u64 = 200;

pub fn run(
    args: &Faults,
    language: &Language,
    options: &Options,
    out: &mut Output,
) -> Result<Status, Failure> {
    refuse_flags(&[("--seeds", args.seeds.is_some())])?;
    let (mut mutants, name) = (Mutants::new(language), options.language.as_deref());
    let ids = wanted(&mutants, &args.names)?;
    let campaign = CampaignArgs::saving(args.save.clone(), args.jobs);
    options.keep_apart(campaign.files())?;
    out.make_way_for(campaign.files(), options)?;
    campaign.prepare(name)?;
    let plan = MutationPlan {
        seed: args.seed.unwrap_or(1),
        cases: args.cases.unwrap_or(CASES),
        jobs: campaign.jobs(),
        wants_all_tests: args.save.is_some(),
        progress: Default::default(),
    };
    let tested = campaign.watch(ids.len() as u64, &plan.progress, |_| mutants.test(&ids, &plan));
    let suite = args.save.is_some().then(|| mutants.suite(&tested));
    if lamcheck_text::interrupt::is_interrupted() {
        note(&Limit::Interrupted.to_string());
        return Ok(Status::NoVerdict);
    }
    for broken in &tested.broken {
        let warning =
            format!("`{broken}` was left out, since it does not hold of the rules as they are");
        Diagnostic::warning(warning).help(Some("`lamcheck check` shows why")).emit();
    }
    let spell =
        |text: &str| if options.ascii { lamcheck_rules::ascii(text) } else { text.to_owned() };
    let report = Report { mutants: &mutants, fates: &tested.fates, spell: &spell };
    campaign.save(name, suite.iter().flatten().map(|case| report.addition(language, case)))?;
    if options.json {
        let faults: Vec<_> = tested.fates.iter().map(|fate| report.entry(fate)).collect();
        out.json(&json!({
            "version": VERSION, "language": language.name(), "seed": plan.seed, "faults": faults,
            "missed": report.count(|fate| fate.catch.is_none()), "saved": suite.map(|suite| suite.len()),
        }))?;
    } else {
        report.write(args.hunt || !args.names.is_empty(), out)?;
        if let Some((path, suite)) = args.save.as_deref().zip(suite) {
            report.write_saved(path, &suite, out)?;
        }
    }
    let is_missed = tested.fates.iter().any(|fate| fate.catch.is_none());
    Ok(if args.hunt && is_missed { Status::Wrong } else { Status::Success })
}

/// The mutants with these `names`, or of the rules with them. With no names, all.
fn wanted(mutants: &Mutants, names: &[String]) -> Result<Vec<MutantId>, Failure> {
    let is_named = |id: MutantId, name: &String| id.rule == name || mutants.get(id).name == *name;
    if let Some(name) = names.iter().find(|name| !mutants.ids().any(|id| is_named(id, name))) {
        return Err(unknown(name, "mutant or rule", mutants.ids().map(|id| id.rule)));
    }
    let is_wanted =
        |id: &MutantId| names.is_empty() || names.iter().any(|name| is_named(*id, name));
    Ok(mutants.ids().filter(is_wanted).collect())
}

struct Report<'a> {
    mutants: &'a Mutants,
    fates: &'a [Fate],
    /// Writes the text of a rule in ASCII, if that was asked for.
    spell: &'a dyn Fn(&str) -> String,
}

impl Report<'_> {
    fn count(&self, is_counted: impl Fn(&Fate) -> bool) -> u64 {
        self.fates.iter().filter(|fate| is_counted(fate)).count() as u64
    }

    fn entry(&self, Fate { id, catch, test, elapsed }: &Fate) -> Value {
        let mutant = self.mutants.get(*id);
        let (law, example, cases) = match catch {
            Some(Catch::Example(text)) => (Some("example"), Some((self.spell)(text)), None),
            Some(Catch::Property(name, cases)) => (Some(*name), None, Some(cases)),
            None => (None, None, None),
        };
        json!({
            "name": mutant.name, "topic": mutant.rule, "rule": mutant.rule, "place": mutant.place,
            "explanation": (self.spell)(&mutant.explanation), "found": catch.is_some(), "law": law,
            "example": example, "cases": cases, "seconds": elapsed.as_secs_f64(),
            "nodes": test.as_ref().map(|test| test.nodes), "term": test.as_ref().map(|test| &test.text),
        })
    }

    /// Lists the mutants that were missed, and the others too if it `lists_all`.
    fn write(&self, lists_all: bool, out: &mut Output) -> Result<(), Failure> {
        let is_shown = |fate: &Fate| fate.catch.is_none() && fate.test.is_some();
        let is_hidden = |fate: &Fate| fate.catch.is_none() && fate.test.is_none();
        if lists_all {
            self.write_section("Caught", |fate| fate.catch.is_some(), out)?;
        }
        self.write_section(
            "Missed, and no test was found that tells them from the rules",
            is_hidden,
            out,
        )?;
        self.write_section("Missed, though a test shows them", is_shown, out)?;
        let by_examples = self.count(|fate| matches!(fate.catch, Some(Catch::Example(_))));
        let by_properties = self.count(|fate| matches!(fate.catch, Some(Catch::Property(..))));
        let (shown, hidden) = (self.count(is_shown), self.count(is_hidden));
        write!(
            out,
            "{}: the examples catch {}, the properties {} more, and {} missed",
            counted(self.fates.len() as u64, "mutant"),
            grouped(by_examples),
            grouped(by_properties),
            grouped(shown + hidden) + if shown + hidden == 1 { " is" } else { " are" },
        )?;
        match shown + hidden {
            0 => writeln!(out)?,
            _ => writeln!(out, ", of which a test shows {}", grouped(shown))?,
        }
        Ok(())
    }

    fn write_section(
        &self,
        title: &str,
        is_listed: impl Fn(&Fate) -> bool,
        out: &mut Output,
    ) -> Result<(), Failure> {
        let listed: Vec<_> = self.fates.iter().filter(|fate| is_listed(fate)).collect();
        let name = |fate: &Fate| (self.spell)(&self.mutants.get(fate.id).name);
        let Some(width) = listed.iter().map(|fate| name(fate).chars().count()).max() else {
            return Ok(());
        };
        writeln!(out, "{title}:")?;
        for fate in listed {
            let explanation = (self.spell)(&self.mutants.get(fate.id).explanation);
            let evidence = match (&fate.catch, &fate.test) {
                (Some(Catch::Example(text)), _) => Some(format!("example: {}", (self.spell)(text))),
                (Some(Catch::Property(name, _)), _) => Some(format!("property: {name}")),
                (None, test) => test.as_ref().map(|test| format!("test: {}", test.text)),
            };
            writeln!(out, "  {:width$}  {}", name(fate), harmless(&explanation))?;
            for line in evidence.iter().flat_map(|text| text.lines()) {
                writeln!(out, "  {:width$}    {}", "", harmless(line))?;
            }
        }
        Ok(writeln!(out)?)
    }

    fn write_saved(
        &self,
        path: &Path,
        suite: &[SuiteCase],
        out: &mut Output,
    ) -> Result<(), Failure> {
        let caught = suite.iter().map(|case| case.catches.len() as u64).sum();
        let (cases, caught) = (counted(suite.len() as u64, "case"), counted(caught, "mutant"));
        Ok(writeln!(out, "{}: {cases} for {caught}", path.display())?)
    }

    /// The golden case is named after the rule that most of its mutants are of.
    fn addition(&self, language: &Language, SuiteCase { test, catches }: &SuiteCase) -> Addition {
        let alike = |id: &&MutantId| catches.iter().filter(|other| other.rule == id.rule).count();
        let chief = catches.iter().rev().max_by_key(alike).map(|id| self.mutants.get(*id));
        let note = chief.map(|mutant| match catches.len() - 1 {
            0 => format!("fails if {}", mutant.explanation),
            more => format!(
                "fails if {}, and for {}",
                mutant.explanation,
                counted(more as u64, "other mutant")
            ),
        });
        Addition::in_rules(language, chief.map_or("case", |mutant| mutant.rule), note, &test.text)
    }
}
