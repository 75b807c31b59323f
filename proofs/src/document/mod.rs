//! Proofs, reductions and definitions for readers: LaTeX, Typst, SVG and HTML.

mod excerpt;
mod figure;
mod handbook;
mod html;
mod latex;
mod mentions;
mod svg;
mod typst;
mod wrap;

use crate::{Handbook, Proof, Quota, Reduction};
use excerpt::Excerpt;
use figure::Figure;
pub use html::Page;

/// Narrower than this, a rule's name leaves no room for its judgment. Wider, TeX's lengths overflow.
const NARROWEST: usize = 40;
const WIDEST: usize = 1000;

/// The format of a document.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// For pdfLaTeX, with the package ebproof.
    Latex,
    /// For Typst, with no package.
    Typst,
    /// A picture.
    Svg,
    /// A page that fetches nothing.
    Html,
}

/// What the user asked for.
#[derive(Clone, Copy)]
pub struct Edition {
    /// The format.
    pub medium: Medium,
    /// Whether to write a whole document, and not a fragment to include in one.
    pub standalone: bool,
    /// The columns that a line may take, if not those of a page.
    pub width: Option<usize>,
    /// How much to show, if not the default.
    pub quota: Option<Quota>,
}

/// One file for all the expressions, or none if there was nothing to show.
#[derive(Default)]
pub struct Document {
    /// The contents of the file.
    pub text: String,
    /// What was left out, and how to get it. The text says so too.
    pub cuts: Vec<String>,
}

impl Edition {
    /// How much to show.
    pub fn quota(self) -> Quota {
        let usual = if self.medium == Medium::Html { Quota::ON_SCREEN } else { Quota::ON_PAPER };
        self.quota.unwrap_or(usual)
    }

    /// In typewriter characters. A fragment fits the default page of its program.
    fn columns(self) -> f32 {
        let usual = match (self.medium, self.standalone) {
            (Medium::Latex, false) => 80,
            (Medium::Typst, false) => 92,
            (Medium::Typst, true) => 100,
            _ => 112,
        };
        self.width.unwrap_or(usual).clamp(NARROWEST, WIDEST) as f32
    }

    /// The document of `proofs`. Only HTML has a title.
    pub fn proofs(self, proofs: &[Proof], title: &str) -> Document {
        if proofs.is_empty() {
            return Document::default();
        }
        let excerpts: Vec<_> = proofs.iter().map(|p| Excerpt::new(p, self.quota())).collect();
        let columns = self.columns();
        let paper = self.standalone.then_some(columns);
        let on_paper = |measure, write: &dyn Fn(&[Figure]) -> String| {
            let figures: Vec<_> =
                excerpts.iter().map(|excerpt| Figure::new(excerpt, columns, measure)).collect();
            let text = write(&figures);
            Document { text, cuts: figures.into_iter().flat_map(|figure| figure.cuts).collect() }
        };
        match self.medium {
            Medium::Latex => on_paper(latex::width, &|figures| latex::proofs(figures, paper)),
            Medium::Typst => on_paper(typst::width, &|figures| typst::proofs(figures, paper)),
            Medium::Svg => on_paper(svg::width, &|figures| svg::proofs(figures, columns)),
            Medium::Html => Document {
                text: html::proof::page(&excerpts, title),
                cuts: excerpts.into_iter().filter_map(|excerpt| excerpt.cut).collect(),
            },
        }
    }

    /// As LaTeX or Typst if that is the medium, and otherwise as HTML.
    pub fn handbook(self, handbook: &Handbook) -> Document {
        let text = match self.medium {
            Medium::Latex => handbook::latex::text(handbook, self.standalone),
            Medium::Typst => handbook::typst::text(handbook, self.standalone),
            Medium::Svg | Medium::Html => handbook::html::text(handbook),
        };
        Document { text, cuts: Vec::new() }
    }

    /// As HTML if that is the medium, and otherwise as LaTeX.
    pub fn reductions(self, reductions: &[Reduction], title: &str) -> Document {
        let text = match self.medium {
            _ if reductions.is_empty() => String::new(),
            Medium::Html => html::steps::page(reductions, title),
            _ => latex::reductions(reductions, self.columns(), self.standalone),
        };
        Document {
            text,
            cuts: reductions.iter().filter_map(|reduction| reduction.cut.clone()).collect(),
        }
    }
}
