//! The top of the page: each paper at a glance, and then its findings by verdict.

use super::link;
use crate::text::xml;
use crate::{Finding, Paper, Report, Verdict};

pub(super) fn section(report: &Report) -> String {
    if report.papers.is_empty() {
        return String::new();
    }
    let mut html = String::from("<section id=\"findings\">\n<h2>Findings</h2>\n");
    let is_judged = |paper: &Paper| paper.findings.iter().any(|one| one.verdict != Verdict::Note);
    if report.papers.len() > 1 && report.papers.iter().any(is_judged) {
        let cards: String = (1..).zip(&report.papers).map(card).collect();
        html += "<p class=\"legend\">How many findings of each kind a paper has below.</p>\n";
        html += &format!("<div class=\"overview\">\n{cards}</div>\n");
    }
    for (number, paper) in (1..).zip(&report.papers) {
        html += &format!("<article id=\"paper-{number}\">\n<h3>{}</h3>\n", xml(&paper.title));
        for (verdict, findings) in paper.by_verdict() {
            let (badge, list) = (badge(verdict, class(verdict), ""), list(report, &findings));
            html += &match verdict {
                Verdict::Note if !is_judged(paper) => list,
                Verdict::Note => {
                    format!("<details>\n<summary>{badge}</summary>\n{list}</details>\n")
                }
                _ => format!("<h4>{badge}</h4>\n{list}"),
            };
        }
        html += "</article>\n";
    }
    html + "</section>\n"
}

/// How many findings of each verdict a paper has.
fn card((number, paper): (usize, &Paper)) -> String {
    let counts = [Verdict::Reproduces, Verdict::Differs, Verdict::Impossible].map(|verdict| {
        let count = paper.findings.iter().filter(|finding| finding.verdict == verdict).count();
        badge(
            verdict,
            if count == 0 { "none" } else { class(verdict) },
            &format!(" <b>{count}</b>"),
        )
    });
    format!(
        "<a href=\"#paper-{number}\"><strong>{}</strong>{}</a>\n",
        xml(&paper.title),
        counts.concat()
    )
}

/// The findings, each run of them beside the table that shows it.
fn list(report: &Report, findings: &[&Finding]) -> String {
    let table = |finding: &Finding| {
        report.tables.iter().find(|table| Some(&table.id) == finding.table.as_ref())
    };
    let is_plain = findings.iter().all(|finding| table(finding).is_none());
    let mut html = format!("<dl{}>\n", if is_plain { " class=\"plain\"" } else { "" });
    for run in findings.chunk_by(|a, b| a.table == b.table) {
        html += &format!("<dt>{}</dt>\n", table(run[0]).map(link).unwrap_or_default());
        html.extend(run.iter().map(|finding| format!("<dd>{}</dd>\n", xml(&finding.text))));
    }
    html + "</dl>\n"
}

fn badge(verdict: Verdict, class: &str, more: &str) -> String {
    format!("<span class=\"verdict {class}\">{}{more}</span>", verdict.label())
}

fn class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Reproduces => "reproduces",
        Verdict::Differs => "differs",
        Verdict::Impossible => "impossible",
        Verdict::Note => "note",
    }
}
