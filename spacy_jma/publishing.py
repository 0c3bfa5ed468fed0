"""What a saved pipeline must tell those who receive it: its requirements and its models' terms."""

import functools
import os
import re
from pathlib import Path

from spacy.language import Language

from jma_core.base.atomic import write_atomically
from jma_core.dictionary.profile import load_profile, profile_names

_SOURCE = {
    "name": "spacy-jma's models, whose sources are in the NOTICE beside each",
    "author": "The spacy-jma authors",
    "license": "CC BY-SA 4.0",
}
_HEADING = """\
This folder holds a model from spacy-jma, or one made with it. spacy-jma's own models, and those
trained on from them, are under CC BY-SA 4.0 (https://creativecommons.org/licenses/by-sa/4.0/).
Keep this file with them.
"""


def require_dictionary(nlp: Language, dictionary: str) -> None:
    """`spacy package` takes a pipeline's requirements from its meta."""
    profiles = map(load_profile, profile_names())
    packages = {p.name: p.package.replace("_", "-") for p in profiles if p.package and p.extra}
    # Reading `nlp.meta` would fill in defaults, which mark a pipeline as one being loaded.
    listed = nlp._meta.get("requirements", [])
    kept = [line for line in listed if line not in packages.values()]
    package = packages.get(dictionary)
    if package and package not in (re.split(r"[^\w.-]", line)[0] for line in kept):
        kept.append(package)
    if kept != listed:
        nlp._meta["requirements"] = kept


def credit_models(nlp: Language) -> None:
    """`spacy package` lists the meta's sources in the package's README."""
    sources = nlp._meta.get("sources") or []
    if _SOURCE not in sources:
        nlp._meta["sources"] = [*sources, dict(_SOURCE)]


def write_notice(folder: str | os.PathLike[str]) -> None:
    write_atomically(Path(folder, "NOTICE"), _notice())


@functools.cache
def _notice() -> str:
    from importlib import metadata

    texts = {
        file.name: file.read_text("utf-8")
        for distribution in metadata.distributions(name="spacy-jma")
        for file in distribution.files or []
        if (file.name == "NOTICE" or file.parent.name == "licenses" and file.suffix == ".txt")
        and os.path.isfile(str(file.locate()))
    }
    return _HEADING + "".join(f"\n==== {name} ====\n\n{texts[name]}" for name in sorted(texts))
