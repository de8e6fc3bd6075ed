"""What a shrunk failure says about its bug: a near miss, a boundary, a hint. Nothing is public."""
