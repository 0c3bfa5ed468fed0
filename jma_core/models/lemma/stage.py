from ...stages.lemma.stage import Candidate as Candidate  # stored pickles name this
