"""The results of a network without its records, which ship with windmark and answer for a place."""
