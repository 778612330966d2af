"""Label prosody in ToBI by correcting predicted labels."""
