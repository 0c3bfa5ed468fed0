from libc.stdint cimport int16_t, int32_t

from .cells cimport Cell
from .tables cimport INSIDE, N_TYPES, CharacterModel, NgramRow


cdef struct CellRows:         # of the n-grams that end at a cell, and of the types around it
    const NgramRow* unigram
    const NgramRow* bigram
    const NgramRow* trigram
    const NgramRow* types
    int16_t fingerprints[2]


cdef void score_cells(
    const CharacterModel* model, Cell* cells, CellRows* rows, Py_ssize_t n_cells
) noexcept nogil


# The same sums are models/hybrid/features.py's ROLE_TEMPLATES.
cdef inline int32_t role_score(const CellRows* rows, int role) noexcept nogil:
    return (
        rows[0].unigram.roles[role] + rows[role < INSIDE].bigram.roles[role]
        + rows[1].trigram.roles[role] + rows[0].types.roles[role]
    )


cdef inline const int32_t* tag_role_costs(
    const CharacterModel* model, int tag, int type
) noexcept nogil:
    return model.role_costs + 4 * (tag * N_TYPES + type)
