"""The patterns behind fast mode. See docs/fast-mode.md."""

from ...base.errors import JmaError
from ..binary import checksum
from ..cache import Converted, cached
from ..lexicon import Lexicon, open_lexicon
from ..mecab_files import sampled_checksum
from ..system import SystemDictionary

SHIPPED_MODEL = "fast.model"
# Raise it whenever a folded array changes its layout or meaning.
_VERSION = 1


def open_fast_lexicon(
    dictionary: SystemDictionary, model: bytes | None = None, model_name: str = ""
) -> Lexicon:
    """Returns accurate mode's lexicon with the patterns of `model`, or of the shipped one."""
    is_shipped = model is None
    if model is None:
        shipped = dictionary.profile.file(SHIPPED_MODEL)
        if shipped is None:
            raise _no_model(dictionary)
        model, model_name = shipped.read_bytes(), str(shipped)
    lexicon = open_lexicon(dictionary, True)

    def fold() -> Converted:
        from .model import FastModel

        fast = FastModel.from_bytes(model, model_name)
        if fast.matrix_fingerprint == dictionary.matrix_fingerprint:
            return fast.fold(lexicon), {}
        if is_shipped:
            raise _no_model(dictionary)
        raise JmaError(
            f"{model_name} was made for the dictionary {fast.dictionary_name}, and does not fit "
            f"{dictionary.name}. Use that dictionary, or run `jma train fast` for this one."
        )

    if dictionary.is_small:
        arrays, _ = fold()
    else:
        origin = [_VERSION, str(dictionary.folder), checksum(model)]
        stamp = [*dictionary.file_stamps, sampled_checksum(lexicon.tables.arrays["words"])]
        arrays, _ = cached(f"{dictionary.profile.name}-fast", origin, stamp, fold)
    return Lexicon(dictionary, lexicon.tables.replace(arrays), lexicon.entries)


def _no_model(dictionary: SystemDictionary) -> JmaError:
    return JmaError(
        f"The dictionary {dictionary.name} has no model for fast mode. Make one from raw text with "
        f"`jma train fast TEXT -d {dictionary.name} -o fast.model`, and give it as the model; or "
        'use mode="accurate".'
    )
