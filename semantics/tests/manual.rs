//! The manual states each rule as the HTML pages do.

use lamcheck_semantics::{Dialect, Family, Rule, RuleStyle, Strategy};

const RULES: &str = include_str!("../../docs/rules.md");
const STRATEGIES: &str = include_str!("../../docs/strategies.md");

/// Each rule that is drawn or tabled under `heading`, with its premises and then its conclusion.
fn stated(page: &str, heading: &str) -> Vec<(Rule, Vec<String>)> {
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let (lines, mut found) = (Vec::from_iter(section.lines()), Vec::new());
    for (i, line) in lines.iter().enumerate() {
        let mut cells = line.split('|').map(str::trim).filter(|cell| !cell.is_empty());
        if let Some(Ok(rule)) = cells.next().map(str::parse) {
            found.push((rule, cells.map(str::to_owned).collect()));
        }
        for (end, _) in line.match_indices("─ ") {
            let start = line[..end].trim_end_matches('─').chars().count();
            let length = line[..end].chars().count() + 1 - start;
            let [above, below] = [i - 1, i + 1]
                .map(|row| String::from_iter(lines[row].chars().skip(start).take(length)));
            let parts = above.split("  ").chain([&*below]).map(str::trim);
            let rule = line[end..].split_whitespace().nth(1).unwrap().parse().unwrap();
            found.push((rule, parts.filter(|part| !part.is_empty()).map(str::to_owned).collect()));
        }
    }
    found
}

#[test]
fn the_manual_has_the_same_schemas_as_the_pages() {
    let sections = [
        (RULES, "With environments", Strategy::Value, true, 16),
        (RULES, "By substitution", Strategy::Value, false, 3),
        (RULES, "Small steps", Strategy::Value, false, 15),
        (STRATEGIES, "By name and by need", Strategy::Name, true, 2),
    ];
    for (page, heading, strategy, has_environments, count) in sections {
        let style = RuleStyle { dialect: Dialect::Lambda, strategy, has_environments };
        let stated = stated(page, heading);
        assert_eq!(stated.len(), count, "{heading}");
        for (rule, parts) in stated {
            let schema = style.schema(rule);
            assert_eq!(parts, [schema.premises, vec![schema.conclusion]].concat(), "{rule}");
        }
    }
}

#[test]
fn the_manual_names_every_rule_by_value() {
    let words = Vec::from_iter(RULES.split(|c: char| !c.is_alphanumeric() && c != '-'));
    for rule in Rule::ALL.iter().filter(|rule| rule.family() != Family::Memory) {
        let is_used = Dialect::ALL.iter().any(|dialect| rule.belongs_to(*dialect, Strategy::Value));
        assert!(!is_used || words.contains(&rule.name()), "{rule}");
    }
}
