from ..dictionary.profile import Profile

class Joiner:
    def __init__(self, profile: Profile) -> None: ...
