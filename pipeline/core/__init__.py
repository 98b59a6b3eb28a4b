"""What every layer needs: errors, notices, checks, estimates, the workspace and the cache."""
