"""From a failing case to the faulty line, and a patch that is proved by runs."""
