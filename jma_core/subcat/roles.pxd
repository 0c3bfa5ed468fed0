cpdef enum Role:
    OTHER           # conjunctions, interjections, adnominals
    ADVERB
    NOUN
    SUFFIX
    TRAILER         # a suffix that leaves the noun's meaning alone: たち
    PREFIX
    VERB
    ADJECTIVE
    ADJECTIVAL_NOUN
    ADJECTIVAL_SUFFIX
    COPULA
    AUXILIARY
    CASE
    TOPIC
    GENITIVE
    NOMINALISER
    PARTICLE        # any other
    COMMA
    STOP
    OPEN_QUOTE
    CLOSE_QUOTE
    OPEN_ASIDE
    CLOSE_ASIDE
    SPACE


cpdef enum Trait:
    MAKES_VERB = 1          # する and できる, after a noun
    HELPS_TE_FORM = 2       # いる in 飲んでいる
    HELPS_STEM = 4          # 始める in 飲み始める
    HELPS_COPULA = 8        # ある in である
    NEVER_VERBAL = 16       # a noun that する does not make a verb: 三日する
    ENDS_PARTICLE = 32      # a form that can end a compound particle: つい, but not つく
    HELPS_MODAL = 64        # なる in なければならない, しれる in かもしれない
    STANDS_APART = 128      # no part of the noun beside it: a number, or お in お茶会
