"""A class's results: the grade book, what a student may see, and a hacking round."""
