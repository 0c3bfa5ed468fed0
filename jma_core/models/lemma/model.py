from ...stages.lemma.model import LemmaModel as LemmaModel  # stored pickles name this
