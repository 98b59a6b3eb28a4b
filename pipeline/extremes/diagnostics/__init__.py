"""How far a fit can be trusted, and what else the record shows."""
