"""Transcriptions, label schemes, edits and the checker. No file access, no Qt."""
