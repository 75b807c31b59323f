//! The harness on a language that is no dialect: sums and differences of digits, such as `1+2-3`.

use std::collections::BTreeSet;
use std::io;
use std::num::NonZeroUsize;
use std::time::Duration;

use lamcheck_harness::*;

struct Sums;

const SIGNS: [Feature; 2] = [Feature::declare("+"), Feature::declare("-")];

type Sum = Trial<BTreeSet<char>>;

fn value(text: &str) -> i64 {
    text.replace('-', "+-").split('+').map(|term| term.parse::<i64>().unwrap()).sum()
}

fn trial(source: String) -> Sum {
    let features = SIGNS.into_iter().filter(|sign| source.contains(sign.name())).collect();
    let expected = Expectation::computed(String::new(), Some(value(&source).to_string()));
    Trial {
        expected,
        features,
        nodes: source.len() as u64,
        details: source.chars().collect(),
        source,
    }
}

impl Language for Sums {
    type Protocol = Lines;
    type Details = BTreeSet<char>;
    type Mark = char;
    type Fault = std::convert::Infallible;
    type Tally = ();

    fn generate(&self, seed: u64, index: u64, size: usize) -> Option<Sum> {
        let digit =
            |i: usize| (seed + index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15_u64 >> i) >> 20;
        let term = |i| format!("{}{}", ["+", "-"][digit(i) as usize / 10 % 2], digit(i) % 10);
        Some(trial((0..size).map(term).collect::<String>()[1..].to_owned()))
    }

    fn smaller<'a>(&'a self, sum: &Sum) -> Box<dyn Iterator<Item = Sum> + 'a> {
        let text = sum.source.clone();
        let starts = 0..text.len().saturating_sub(1);
        Box::new(starts.map(move |i| trial([&text[..i], &text[i + 2..]].concat())))
    }

    fn marks<'t>(&self, sum: &'t Sum) -> &'t BTreeSet<char> {
        &sum.details
    }

    fn cause(&self, trigger: &Trigger<char>, _: &Passing<char>) -> Cause {
        let needs = trigger.needed.iter().map(char::to_string).collect();
        Cause { name: "digit", needs, clause: "arithmetic".to_owned() }
    }

    fn diagnose(&self, _: &Inquiry<Self>, _: &Sum, _: &Behaviour) -> io::Result<Diagnosis<Self>> {
        Ok(Diagnosis::of(Vec::new(), Vec::new()))
    }

    fn name(fault: Self::Fault) -> &'static str {
        match fault {}
    }

    fn is_misled(&self, fault: Self::Fault, _: &Sum) -> Option<bool> {
        match fault {}
    }

    fn predicts(&self, fault: Self::Fault, _: &Sum, _: &Behaviour) -> bool {
        match fault {}
    }

    fn probes(&self, _: &dyn Fn(Feature) -> bool) -> Vec<Probe<BTreeSet<char>>> {
        let probe = |feature: Feature| Probe {
            feature,
            optional: false,
            trials: vec![trial(format!("2{}1", feature.name()))],
        };
        SIGNS.map(probe).into()
    }

    fn with_unknown_name(&self, feature: Feature, text: &str, _: bool) -> String {
        text.replace(feature.name(), "?")
    }
}

#[derive(Clone)]
struct Lines;

impl Protocol for Lines {
    fn alone(&self, source: &str) -> String {
        source.to_owned()
    }

    fn batch(&self, sources: &[&str]) -> String {
        sources.join("\n")
    }

    fn is_batched(&self) -> bool {
        true
    }

    fn has_markers(&self) -> bool {
        false
    }

    fn answers<'a>(&self, output: &'a str) -> (Vec<&'a str>, Option<&'a str>) {
        (output.lines().collect(), None)
    }

    fn cleaned(&self, output: &str) -> String {
        output.to_owned()
    }

    fn is_complaint(&self, text: &str) -> bool {
        LIKE_AN_ERROR.is_match(text)
    }

    fn accepts(&self, expected: &Expectation, answer: &str) -> bool {
        expected.text() == answer
    }
}

/// The absent features and the findings of a search with so many `jobs`.
fn search(jobs: usize, target: impl Interpreter) -> (FeatureSet, Vec<Finding<Sums>>) {
    let (shard, assume, exclude, progress) = Default::default();
    let settings = Settings {
        seed: 1,
        cases: 200,
        shard,
        size: 4,
        time: None,
        assume,
        exclude,
        first_only: false,
        progress,
    };
    let target = InProcess::new(target);
    let mut runner = Runner::new(&target, Lines, Duration::from_secs(60));
    runner.jobs = NonZeroUsize::new(jobs).unwrap();
    Search::with(&settings, Sums, runner, &|_| {}, |mut search| {
        let Probed { absent, wrong, .. } = search.probe(true).unwrap();
        search.investigate_probes(wrong).unwrap();
        let result = if absent.is_empty() { search.compare(|_| Ok(())) } else { Ok(()) };
        (absent, search.finish(result).unwrap())
    })
}

#[test]
fn a_bug_is_found_shrunk_and_blamed_whatever_the_threads() {
    for jobs in [1, 3] {
        let (_, findings) =
            search(jobs, |text: &str| io::Result::Ok(value(&text.replace('7', "1")).to_string()));
        let [finding] = &findings[..] else { panic!("{} findings", findings.len()) };
        assert_eq!(finding.trial.source, "7");
        assert_eq!(finding.cause.as_ref().unwrap().needs, ["7"]);
    }
}

#[test]
fn a_right_target_has_no_finding_and_a_partial_one_lacks_a_feature() {
    let (absent, findings) = search(1, |text: &str| io::Result::Ok(value(text).to_string()));
    assert!(absent.is_empty() && findings.is_empty());
    let adds =
        |text: &str| if text.contains('-') { Err("no `-`") } else { Ok(value(text).to_string()) };
    assert_eq!(search(1, adds).0, FeatureSet::from([SIGNS[1]]));
}

#[derive(Clone)]
struct Seen(Vec<u64>);

impl Counts for Seen {
    fn absorb(&mut self, later: &Seen) {
        self.0.extend(&later.0);
    }
}

#[test]
fn a_campaign_counts_up_to_its_first_failure_whatever_the_threads() {
    for jobs in [1, 2, 7] {
        let campaign =
            Campaign { jobs: NonZeroUsize::new(jobs).unwrap(), ..Campaign::new((), 5000) };
        let (seen, failure) = campaign.run(10, Seen(Vec::new()), |index, seen| {
            seen.0.push(index);
            Some(if index % 700 == 699 { Err(index) } else { Ok(()) })
        });
        assert_eq!((seen.0, failure), (Vec::from_iter(0..700), Some((699, 699))));
    }
}
