"""The commands, and everything that is shown to a person. Nothing here is public."""
