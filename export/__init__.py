"""A test set as a package for a judge. Nothing here is public."""
