"""Records of a user's own mast."""
