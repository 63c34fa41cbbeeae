//! Tables as LaTeX.

use crate::table::FLAG;
use crate::{Cell, Table, visible};

/// A float with more rows than this would run off the page, so the table goes on in another.
const ROWS_IN_A_FLOAT: usize = 50;

impl Table {
    /// A `table` float to `\input` into a document that loads `booktabs` and `graphicx`.
    /// It shrinks if it is wider than the line, and goes on in further floats after 50 rows.
    pub fn latex(&self) -> String {
        let rows: Vec<String> = self.full_rows().map(|row| line(row.map(cell))).collect();
        let mut parts: Vec<&[String]> = rows.chunks(ROWS_IN_A_FLOAT).collect();
        parts.resize(parts.len().max(1), &[]);
        let stand_in = self.stand_in.as_ref();
        let caption = escape(&self.title)
            + &stand_in.map_or(String::new(), |label| format!(" ({})", escape(label)));
        let label: String =
            self.id.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
        let alignment: String = (0..self.columns.len())
            .map(|i| if self.is_text_column(i) { 'l' } else { 'r' })
            .collect();

        let mut latex = String::from("% Needs \\usepackage{booktabs,graphicx}\n");
        for (index, part) in parts.iter().enumerate() {
            latex += "\\begin{table}[htbp]\n\\centering\\footnotesize\n";
            latex += &match index {
                0 => format!("\\caption{{{caption}}}\\label{{tab:{label}}}\n"),
                _ => format!("\\addtocounter{{table}}{{-1}}\\caption[]{{{caption}, continued}}\n"),
            };
            latex += "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";
            latex += &format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
            latex += &format!("{}\\midrule\n{}", self.latex_header(), part.concat());
            latex += "\\bottomrule\n\\end{tabular}}\n";
            let notes = [self.notes.clone(), self.legend()].concat();
            if index + 1 == parts.len() && !notes.is_empty() {
                let notes = escape(&notes.join(" "));
                latex +=
                    &format!("\\par\\smallskip\\parbox{{\\linewidth}}{{\\scriptsize {notes}}}\n");
            }
            latex += "\\end{table}\n";
        }
        latex
    }

    fn latex_header(&self) -> String {
        let names = line(self.columns.iter().map(|column| escape(&column.name)));
        let (mut groups, mut rules, mut first) = (Vec::new(), String::new(), 1);
        for columns in self.column_groups() {
            let span = columns.len();
            groups.push(columns[0].group.as_ref().map_or(String::new(), |group| {
                rules += &format!("\\cmidrule(lr){{{first}-{}}}", first + span - 1);
                format!("\\multicolumn{{{span}}}{{c}}{{{}}}", escape(group))
            }));
            first += span;
        }
        if rules.is_empty() {
            names
        } else {
            format!("{}{rules}\n{names}", line(groups.into_iter()))
        }
    }
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

fn cell(cell: &Cell) -> String {
    let mut text =
        if cell.is_number { cell.value.replace('-', "$-$") } else { escape(&cell.value) };
    if cell.best {
        text = format!("\\textbf{{{text}}}");
    }
    if cell.impossible {
        text += &escape(FLAG);
    }
    match &cell.remark {
        Some(remark) if cell.value.is_empty() => format!("\\emph{{{}}}", escape(remark)),
        Some(remark) => format!("{text} \\emph{{({})}}", escape(remark)),
        None => text,
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in visible(text).chars() {
        // Pairs such as `--` and `!`` would become one sign.
        if matches!(c, '-' | '\'' | ',') && escaped.ends_with(c) {
            escaped += "{}";
        }
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After `\\` or a rule, these would be read as its arguments.
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            '(' if escaped.is_empty() => escaped += "{(}",
            _ => match command(c) {
                Some(command) => escaped += command,
                None => escaped.push(c),
            },
        }
    }
    escaped
}

/// Signs that mean something else to TeX, and common ones that pdfLaTeX does not know.
fn command(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '`' => r"\textasciigrave{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r#"\texttt{\char34}"#,
        '†' => r"$^\dagger$",
        '×' => r"$\times$",
        '−' => "$-$",
        '≤' => r"$\leq$",
        '≥' => r"$\geq$",
        '≠' => r"$\neq$",
        '≈' => r"$\approx$",
        'α' => r"$\alpha$",
        'Δ' => r"$\Delta$",
        _ => return None,
    })
}
