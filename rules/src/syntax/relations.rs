//! Reads the first line of each function and judgment.

use lamcheck_text::Name;

use super::{Form, Piece, Signature};
use crate::file::{Merged, RelationText};
use crate::ids::SortId;
use crate::token::{Origin, Read, Token, misspelt};

impl Signature {
    /// Adds a form for each relation that is not replaced, and gives the text of each.
    pub fn declare_relations<'m, 'a>(
        &mut self,
        merged: &'m Merged<'a>,
    ) -> Read<Vec<&'m RelationText<'a>>> {
        let (mut texts, mut files) = (Vec::new(), Vec::new());
        for (file, text) in &merged.functions {
            let form = self.read_form(text)?;
            match self.forms.iter().position(|earlier| earlier.notation.is_like(&form.notation)) {
                Some(i) if files[i] == *file => {
                    return Err(text
                        .form
                        .error(format!("the function `{}` is defined twice", form.name)));
                }
                Some(i) => (self.forms[i], texts[i], files[i]) = (form, text, *file),
                None => {
                    self.forms.push(form);
                    texts.push(text);
                    files.push(*file);
                }
            }
        }
        for text in &merged.judgments {
            let form = self.read_form(text)?;
            let is_twin =
                |other: &&Form| !other.is_function && other.notation.is_like(&form.notation);
            if let Some(twin) = self.forms.iter().find(is_twin) {
                return Err(text
                    .form
                    .error(format!("the judgment `{}` has this form too", twin.name))
                    .help("a premise could mean either, so give one of them another sign"));
            }
            self.forms.push(form);
            texts.push(text);
        }
        // A form may have a sequence that no production has.
        self.close_inclusions();
        let mut forms = std::mem::take(&mut self.forms);
        forms.iter_mut().for_each(|form| self.add_steps(form));
        self.forms = forms;
        Ok(texts)
    }

    fn read_form(&mut self, text: &RelationText) -> Read<Form> {
        let tokens = self.production_tokens(text.form)?;
        let (notation, fields) = self.notation(&tokens)?;
        let mut is_output = vec![false; notation.children().count()];
        let mut outputs = Vec::new();
        if text.name.is_none() {
            if notation.0.len() == 1 && is_output.len() == 1 {
                return Err(text.form.error("a function needs a word or a sign of its own"));
            }
            outputs.push(self.read_sort(text.outputs[0])?);
        }
        for output in text.outputs.iter().filter(|_| text.name.is_some()) {
            let words = output.tokens(&self.lexicon, Origin::Production)?;
            let name =
                words.first().and_then(|word| self.metaname(word)).filter(|_| words.len() == 1);
            let name = name.map(|name| name.canonical());
            // Of two positions with one name, as in `t → t`, the later is the output.
            let is_it = |named: &&super::binding::Named| {
                Some(&named.name) == name.as_ref() && !is_output[named.field.child]
            };
            let Some(named) = fields.iter().rfind(is_it) else {
                let error = output.error(format!(
                    "`{}` is no position of `{}`",
                    output.text,
                    text.form.tidy()
                ));
                let known = tokens
                    .iter()
                    .filter(|token| self.metaname(token).is_some())
                    .map(|token| token.written);
                return Err(misspelt(
                    error,
                    output.text,
                    known,
                    "name the outputs as the form does, with commas between",
                ));
            };
            is_output[named.field.child] = true;
        }
        let word = notation.0.iter().filter_map(Piece::spelled).find(|token| token.is_word);
        let name = text.name.map(|name| name.text).or(word.map(|word| &*word.written));
        let name = Name::new(name.unwrap_or(&text.form.tidy())).as_str();
        let (is_function, span) = (text.name.is_none(), text.form.span());
        let written = |(child, sort): (usize, SortId)| {
            let own =
                fields.iter().find(|own| own.field.child == child && own.field.part.is_none());
            let is_it = |token: &&Token| {
                self.metaname(token)
                    .is_some_and(|name| own.is_some_and(|own| own.name == name.canonical()))
            };
            tokens
                .iter()
                .find(is_it)
                .map_or(&*self.sort(sort).written, |token| token.written)
                .to_owned()
        };
        let mut positions: Vec<String> = Vec::new();
        for mut name in notation.children().enumerate().map(written) {
            while positions.contains(&name) {
                name.push('′');
            }
            positions.push(name);
        }
        let mut form = Form {
            name,
            notation,
            positions,
            input_order: (0..is_output.iter().filter(|is_output| !**is_output).count()).collect(),
            is_output,
            inputs: Vec::new(),
            outputs,
            is_function,
            steps: None,
            span,
        };
        let (inputs, outputs) = form.split(form.notation.children());
        form.inputs = inputs;
        form.outputs.extend(outputs);
        Ok(form)
    }
}
