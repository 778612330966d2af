"""Keeping a labeler's work safe: saves, backups, locks and the journal."""
