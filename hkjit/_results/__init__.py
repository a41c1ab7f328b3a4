"""The immutable results that the public functions return."""
