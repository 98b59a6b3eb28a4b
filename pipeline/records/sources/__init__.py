"""Where a refresh gets its files, and how."""
