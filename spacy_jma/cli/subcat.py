"""`jma subcat`: shows a verb's case frames."""

import json
import unicodedata
from pathlib import Path
from typing import Annotated

import typer

from jma_core import JmaError
from jma_core.subcat import Feature, Model, load

ModelFile = Annotated[  # None
    Path | None, typer.Option("--model", metavar="FILE", help="A model from `jma train subcat`.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]  # False

_Row = tuple[int, Feature]


def command(
    verb: Annotated[
        str,
        typer.Argument(metavar="VERB", help="In its dictionary form: 飲む, 勉強する, 飲まれる."),
    ],
    model: ModelFile = None,
    top: Annotated[
        int, typer.Option("--top", "-n", min=1, metavar="N", help="How many frames to show.")
    ] = 15,
    show_all: Annotated[
        bool, typer.Option("--all", help="Go on to the features that only adjust the frames.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show a verb's frames, the most telling first, with weights and example nouns."""
    frames = load(model)
    verb = _known_form(frames, verb)
    features = frames.frames(verb)
    rows = list(enumerate(features if show_all else features[: frames._n_telling(verb)], 1))
    if as_json:
        listed = [{"rank": rank, **feature._asdict()} for rank, feature in rows[:top]]
        report = {"verb": verb, "n_examples": frames.count(verb), "frames": listed}
        print(json.dumps(report, ensure_ascii=False, indent=2))
        return
    counts = f"{frames.count(verb):,} examples, {len(features):,} features"
    print(f"{verb}: {counts}, {frames.kind} model")
    if not rows:
        print("No frame stands out. Its scores come from verbs like it.")
        return
    print(f"\n{_table(rows[:top])}")
    if joint := [row for row in rows[top:] if len(row[1].classes) > 1][: max(1, top // 3)]:
        print(f"\nThe next frames with two or more cases\n{_table(joint)}")


def _known_form(model: Model, verb: str) -> str:
    for form in (verb, verb + "する"):
        if model.count(form):
            return form
    raise JmaError(
        f"The model has no example of {verb!r}. Give a verb's dictionary form, such as 飲む or "
        "勉強する."
    )


def _table(rows: list[_Row]) -> str:
    cells = [("rank", "weight", "count", "frame", "nouns")]
    for rank, feature in rows:
        frame = " ".join(f"{particle}:{name}" for particle, name in feature.classes.items())
        nouns = " / ".join("、".join(seen) for seen in feature.nouns.values())
        cells.append((str(rank), f"{feature.weight:+.2f}", f"{feature.n_examples:,}", frame, nouns))
    widest = max(_width(row[3]) for row in cells)
    return "\n".join(
        f"{rank:>4} {weight:>7} {count:>6}  {frame}{' ' * (widest - _width(frame))}  {nouns}"
        for rank, weight, count, frame, nouns in cells
    )


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
