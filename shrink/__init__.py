"""Making a failing input smaller. Nothing here is public."""
