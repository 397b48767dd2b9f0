"""The compiled part of the search: one thread, at work on a few routes."""
