"""From a record to a sample of extremes."""
