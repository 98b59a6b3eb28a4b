"""The library behind windmark. Internal: the public API is the `windmark` package."""

__version__ = "0.2.0"
