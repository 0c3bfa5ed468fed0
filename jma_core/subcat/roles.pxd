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
    HELPS_STEM = 2          # 始める in 飲み始める
    HELPS_COPULA = 4        # ある in である
    ENDS_PARTICLE = 8       # a form that can end a compound particle: つい, but not つく
    IS_ADVERBIAL = 16       # a noun that can stand with no case: 昨日, 三人, ため
    IS_KATAKANA = 32
