"""Sequences of runs that the tests of several engines share."""
