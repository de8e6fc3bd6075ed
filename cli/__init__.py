"""The commands. Each reads its options, calls one function and shows the result."""
