"""Servers, runners and processes for the flows."""
