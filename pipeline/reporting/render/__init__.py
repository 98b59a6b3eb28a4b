"""Documents, figures and tables as files."""
