"""One package a paper: its settings, and our value for each number that it prints."""
