"""Speed, bias, accuracy and agreement."""
