//! Written reduction sequences are split and checked for a language that is no dialect.

use lamcheck_proofs::written::{
    self, Attempt, End, Ground, Judgments, Reducer, Sequences, Sheet, Stop, Taken, Token, Trouble,
    Verdict, Walk, WrittenReduction,
};

/// Sums such as `1 + 2 + 3`, in which either end may be added first.
#[derive(Clone, Copy)]
struct Sums;

type Sum = Vec<u64>;

fn steps(sum: &Sum) -> Vec<(&'static str, Sum)> {
    let add = |at: usize| [&sum[..at], &[sum[at] + sum[at + 1]], &sum[at + 2..]].concat();
    match sum.len() {
        0 | 1 => Vec::new(),
        length => vec![("Add_Left", add(0)), ("Add_Right", add(length - 2))],
    }
}

impl Judgments for Sums {
    type Claim = ();

    fn is_judgment(&self, _: &str) -> bool {
        false
    }

    fn claim(&self, _: usize, _: usize, _: &str) -> Attempt<()> {
        Ok(())
    }
}

impl Sequences for Sums {
    fn unit(self, rest: &str, _: &str) -> usize {
        rest.ceil_char_boundary(1)
    }

    fn is_rule(self, word: &str) -> bool {
        ["Add_Left", "Add_Right"].contains(&word)
    }

    fn is_like_rule(self, word: &str) -> bool {
        word.starts_with("Add_")
    }

    fn is_keyword(self, word: &str) -> bool {
        word.parse::<u64>().is_ok()
    }

    fn takes_arrow(self, _: &str) -> bool {
        false
    }
}

impl Reducer for Sums {
    type Term = Sum;
    type Step = (&'static str, Sum);

    fn read(&self, text: &str) -> Attempt<Sum> {
        let number = |word: &str| word.trim().parse().or(Err(Trouble::unreadable("no number")));
        text.split('+').map(number).collect()
    }

    fn spells(&self, text: &str, sum: &Sum) -> Attempt<bool> {
        Ok(self.read(text)? == *sum)
    }

    fn print(&self, sum: &Sum) -> String {
        Vec::from_iter(sum.iter().map(u64::to_string)).join(" + ")
    }

    fn size_and_bulk(&self, sum: &Sum) -> (u64, u64) {
        (sum.len() as u64, sum.len() as u64)
    }

    fn taken(&self, (rule, sum): &Self::Step) -> Taken<Sum> {
        Taken { term: sum.clone(), rules: vec![rule], printed: String::new(), read: None }
    }

    fn caption(&self, (rule, _): &Self::Step) -> String {
        rule.to_string()
    }

    fn check(&self, written: &WrittenReduction) -> Verdict {
        let start = self.read(&written.start).map_err(|trouble| trouble.at(written.line))?;
        let mut walk = Walk::new(self, "sums", written, start);
        loop {
            let (due, all) = (walk.due()?.and_then(|said| said.term.as_ref()), steps(&walk.term));
            let is_due = |(_, sum): &&Self::Step| due == Some(&self.print(sum));
            let Some(step) = all.iter().find(is_due).or(all.first()) else {
                let value = walk.term.clone();
                return walk.finish(Some(Stop::Value(value)));
            };
            if !walk.step(step)? {
                return walk.finish(None);
            }
        }
    }
}

/// The steps and the end of the one sequence in `text`, or the first objection to it.
fn check(text: &str) -> Result<(u64, End), (usize, Ground, String)> {
    let lines = written::lines(text, |rest, _| match rest.split_at(rest.ceil_char_boundary(1)) {
        ("#", comment) => Token::Comment(comment),
        (character, rest) => Token::Text(character, rest),
    });
    let all: Result<Vec<_>, _> =
        Sheet::read(&lines, Sums).sequences(|_| Ok(())).into_iter().collect();
    let verdict =
        all.and_then(|all| written::sequence_verdicts(&Vec::from_iter(&all), &Sums).remove(0));
    verdict.map(|valid| (valid.length, valid.end)).map_err(|o| (o.line, o.ground, o.message))
}

#[test]
fn a_right_sequence_is_valid_in_any_layout() {
    let layouts = [
        "1 + 2 + 3\n→ 3 + 3  # Add_Left\n→ 6",
        "1 + 2 + 3 -> 3 + 3 -> 6",
        "1 + 2 + 3 → 3 + 3  by Add_Left\n3 + 3 → 6",
        "1 + 2 + 3 →* 6",
    ];
    layouts.iter().for_each(|text| assert_eq!(check(text), Ok((2, End::Value)), "{text}"));
}

#[test]
fn a_line_may_take_any_of_several_steps() {
    assert_eq!(check("1 + 2 + 3 → 1 + 5  Add_Right"), Ok((1, End::Unfinished)));
}

#[test]
fn a_wrong_term_rule_or_further_step_is_blamed_on_its_line() {
    let wrong = |line, message: &str| Err((line, Ground::Wrong, message.to_owned()));
    assert_eq!(check("1 + 2 + 3\n→ 4 + 3"), wrong(2, "expected `3 + 3`, by Add_Left"));
    assert_eq!(check("1 + 2 + 3\n→ 3 + 3  # Add_Right"), wrong(2, "expected Add_Left"));
    let further = "expected no further step: the sequence is complete";
    assert_eq!(check("1 + 2\n→ 3\n→ 3"), wrong(3, further));
}
