"""What every layer speaks: patterns, labels, mates and steps."""
