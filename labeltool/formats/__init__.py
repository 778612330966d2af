"""Readers and writers of label files and transcripts."""
