"""Wind loads on the whole building, and how they compare between codes."""
