//! Splits the body of a block into productions, clauses or rules.

use super::Snippet;
use super::blocks::{Block, Line};
use crate::token::Read;

/// The words that start a note on a line of productions.
pub const NOTES: &[&str] = &["binds", "subset", "context", "map"];

/// `a, b ::= p | p`, over one line or several.
#[derive(Clone, Debug)]
pub struct SortText<'a> {
    pub names: Vec<Snippet<'a>>,
    /// Each production, with the `binds` note of its line.
    pub productions: Vec<(Snippet<'a>, Option<Snippet<'a>>)>,
    /// The notes about the whole sort.
    pub notes: Vec<Snippet<'a>>,
}

/// A rule, a clause or a property.
#[derive(Clone, Debug)]
pub struct RuleText<'a> {
    pub name: Option<Snippet<'a>>,
    pub premises: Vec<Snippet<'a>>,
    pub conclusion: Snippet<'a>,
}

/// The `program` line.
#[derive(Debug)]
pub struct ProgramText<'a> {
    /// Its conclusion is the program.
    pub rule: RuleText<'a>,
    pub prints: Option<Snippet<'a>>,
    /// The status and the message.
    pub exit: Option<(Snippet<'a>, Snippet<'a>)>,
}

pub fn sorts<'a>(block: &Block<'a>) -> Read<Vec<SortText<'a>>> {
    let mut sorts: Vec<SortText> = Vec::new();
    for line in block.lines() {
        let sign = line.text.find("::=").filter(|_| line.after_word("|").is_none());
        if let Some(sign) = sign {
            let names = line.before(sign).list();
            sorts.push(SortText { names, productions: Vec::new(), notes: Vec::new() });
        }
        let note = is_note(line).then_some(line);
        let rest = sign.map(|sign| line.after(sign + 3)).or(line.after_word("|")).or(note);
        let (Some(sort), Some(rest)) = (sorts.last_mut(), rest) else {
            return Err(line
                .error("expected `name ::= productions`")
                .help("a line that goes on with the sort above starts with `| `"));
        };
        let columns = rest.columns();
        let skipped = usize::from(note.is_none() || sign.is_some());
        let starts = columns.iter().skip(skipped).filter(|column| is_note(**column));
        let starts: Vec<_> = starts.map(|note| note.offset - rest.offset).collect();
        let ends = starts.iter().copied().skip(1).chain([rest.text.len()]);
        let notes = starts.iter().zip(ends).map(|(start, end)| rest.before(end).after(*start));
        let (binds, notes): (Vec<_>, Vec<_>) = notes.partition(|n| n.after_word("binds").is_some());
        if let Some(second) = binds.get(1) {
            return Err(second
                .error("a line has one `binds`")
                .help("write `binds x in e₁, y in e₂`"));
        }
        sort.notes.extend(notes);
        let productions = rest.before(starts.first().copied().unwrap_or(rest.text.len()));
        if !productions.is_empty() {
            let each = productions.after_word("|").unwrap_or(productions).parted_by("|");
            if let Some(empty) = each.iter().find(|production| production.is_empty()) {
                return Err(empty.error("a production is missing here").help(
                    "to use `|` as a token, put it in quotes; for an empty production, write `ε`",
                ));
            }
            sort.productions.extend(each.into_iter().map(|text| (text, binds.first().copied())));
        } else if let (Some(note), Some(last)) = (binds.first(), sort.productions.last_mut()) {
            last.1 = Some(*note);
        }
    }
    Ok(sorts)
}

fn is_note(column: Snippet) -> bool {
    let (word, rest) = column.first_word();
    let second = |word| rest.places_of(word).next().is_some();
    NOTES.contains(&word.text) && (rest.after_word("of").is_some() || second("in") || second("to"))
}

/// What follows the bar, if `line` is one.
fn after_bar(line: Snippet<'_>) -> Option<Snippet<'_>> {
    let rest = line.text.trim_start_matches(['-', '─', '—', '━', '―']);
    let bar = &line.text[..line.text.len() - rest.len()];
    let is_label =
        rest.is_empty() || rest.starts_with(char::is_whitespace) || rest.starts_with('[');
    let is_long = bar.len() >= 3;
    (is_long && is_label).then(|| line.after(bar.len()))
}

/// The text before a final `[Name]`, and the name.
fn labelled(line: Snippet<'_>, needs_gap: bool) -> Option<(Snippet<'_>, Snippet<'_>)> {
    let open = line.text.strip_suffix(']')?.rfind('[')?;
    let name = line.before(line.text.len() - 1).after(open + 1);
    let is_apart = line.has_gap_before(open) || !needs_gap && line.text[..open].ends_with(' ');
    (is_apart && !name.is_empty() && !name.text.contains(']')).then(|| (line.before(open), name))
}

/// `conclusion    when premises`, and any more premises on the lines after it.
fn with_when<'a>(lines: &[Snippet<'a>], when_is_keyword: bool) -> Read<RuleText<'a>> {
    let is_ours = |place: &usize| !when_is_keyword || *place > 0 && lines[0].has_gap_before(*place);
    let when = lines[0].places_of("when").find(is_ours);
    let conclusion = when.map_or(lines[0], |place| lines[0].before(place));
    let mut premises = when.map_or(Vec::new(), |place| lines[0].after(place + 4).columns());
    for (i, line) in lines.iter().enumerate().skip(1) {
        match line.after_word("when") {
            Some(rest) => premises.extend(rest.columns()),
            None if i > 1 || when.is_some() => premises.extend(line.columns()),
            None => {
                return Err(lines[0].error("this line is no whole rule").help(
                    "end a one-line rule with its `[Name]`, or put a bar, `--- [Name]`, below the premises",
                ));
            }
        }
    }
    match when {
        Some(place) if premises.is_empty() => {
            Err(lines[0].after(place).error("`when` needs a premise"))
        }
        _ => Ok(RuleText { name: None, premises, conclusion }),
    }
}

/// The clauses of a function. A line that starts with `when` goes on with the one above it, and
/// so does a line that is indented further than a clause with a `when`.
pub fn clauses<'a>(body: &[Line<'a>], when_is_keyword: bool) -> Read<Vec<RuleText<'a>>> {
    let mut groups: Vec<(usize, Vec<Snippet>)> = Vec::new();
    for line in body {
        let has_when =
            |lines: &[Snippet]| lines.iter().any(|l| l.places_of("when").next().is_some());
        match groups.last_mut() {
            Some((indent, lines))
                if line.text.after_word("when").is_some()
                    || line.indent > *indent && has_when(lines) =>
            {
                lines.push(line.text);
            }
            _ => groups.push((line.indent, vec![line.text])),
        }
    }
    groups.iter().map(|(_, lines)| with_when(lines, when_is_keyword)).collect()
}

/// The rules of a judgment.
pub fn rules<'a>(body: &[Line<'a>], when_is_keyword: bool) -> Read<Vec<RuleText<'a>>> {
    let (mut rules, mut pending) = (Vec::<RuleText>::new(), Vec::new());
    // Whether a bar comes at or after each line, before the next blank one.
    let mut bar_ahead = vec![false; body.len() + 1];
    for (i, line) in body.iter().enumerate().rev() {
        let goes_on = body.get(i + 1).is_some_and(|next| !next.follows_blank);
        bar_ahead[i] = after_bar(line.text).is_some() || goes_on && bar_ahead[i + 1];
    }
    let mut lines = body.iter().map(|line| line.text).zip(bar_ahead);
    while let Some((line, bar_ahead)) = lines.next() {
        if let Some(label) = after_bar(line) {
            let Some((_, name)) = labelled(label, true).filter(|(rest, _)| rest.is_empty()) else {
                return Err(line.error("a rule needs a name").help("write `[Name]` after the bar"));
            };
            let Some((conclusion, _)) = lines.next() else {
                return Err(line.error("a conclusion must follow the bar"));
            };
            let below = with_when(&[conclusion], when_is_keyword)?;
            let premises = pending.drain(..).flat_map(Snippet::columns).chain(below.premises);
            rules.push(RuleText { name: Some(name), premises: premises.collect(), ..below });
        } else if let Some((rest, name)) =
            labelled(line, bar_ahead).filter(|(rest, _)| !rest.is_empty() || !pending.is_empty())
        {
            pending.extend(Some(rest).filter(|rest| !rest.is_empty()));
            rules.push(RuleText { name: Some(name), ..with_when(&pending, when_is_keyword)? });
            pending.clear();
        } else if let (Some(more), Some(rule), []) =
            (line.after_word("when").filter(|_| !when_is_keyword), rules.last_mut(), &pending[..])
        {
            rule.premises.extend(more.columns());
        } else {
            pending.push(line);
        }
    }
    match pending.last() {
        Some(line) => Err(line
            .error("a rule needs a name")
            .help("end the line with `  [Name]`, before any `# ` that starts a comment")),
        None => Ok(rules),
    }
}

/// A property: its conclusion, after any premises and a bar.
pub fn property<'a>(block: &Block<'a>) -> Read<RuleText<'a>> {
    let name = Some(block.name(block.header)?);
    let lines: Vec<_> = block.body.iter().map(|line| line.text).collect();
    let (above, conclusion) = match lines[..] {
        [conclusion] => (&[][..], conclusion),
        [ref above @ .., bar, conclusion] if after_bar(bar).is_some() => (above, conclusion),
        _ => {
            return Err(block
                .header
                .error("a property has one line of conclusion")
                .help("put a bar, `---`, between the premises and the conclusion"));
        }
    };
    Ok(RuleText {
        name,
        premises: above.iter().flat_map(|line| line.columns()).collect(),
        conclusion,
    })
}

/// `P  prints V  exits N  saying M    when J …`
pub fn program<'a>(block: &Block<'a>, when_is_keyword: bool) -> Read<ProgramText<'a>> {
    let malformed = || {
        let error = block.start.error("expected `program P  prints V    when PREMISES`");
        error.help("`exits N  saying M` may follow `prints V`, or take its place")
    };
    let mut lines: Vec<_> = block.lines().collect();
    let find = |word| {
        let mut first = lines.iter().take(2).enumerate();
        first.find_map(|(at, line)| Some((at, line.around(word)?, word)))
    };
    let (at, (before, after), word) = find("prints").or(find("exits")).ok_or_else(malformed)?;
    let conclusion = if at == 1 { lines.remove(0) } else { before };
    lines[0] = after;
    let rule = with_when(&lines, when_is_keyword)?;
    // A language may have such words of its own, so ours follow a gap.
    let part = |text: Snippet<'a>, word: &'static str| {
        let at = text.places_of(word).find(|at| *at > 0 && text.has_gap_before(*at))?;
        Some((text.before(at), text.after(at + word.len())))
    };
    let (prints, exit) = match (word, part(rule.conclusion, "exits")) {
        ("exits", _) => (None, Some(rule.conclusion)),
        (_, Some((prints, exit))) => (Some(prints), Some(exit)),
        (_, None) => (Some(rule.conclusion), None),
    };
    let exit = exit.map(|text| part(text, "saying").ok_or_else(malformed)).transpose()?;
    Ok(ProgramText { rule: RuleText { conclusion, ..rule }, prints, exit })
}
