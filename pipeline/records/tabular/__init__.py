"""Tables as people, loggers and spreadsheets save them."""
