"""The local web page: a form over the site file, and the same jobs as the command line."""
