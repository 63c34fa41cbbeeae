//! Result tables as Markdown, CSV, LaTeX and one HTML page, with plots and statistics.
