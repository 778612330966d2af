"""Scratch versus Default studies: the folder, the assignment and the clock."""
