"""The dynamic response in the site report."""
