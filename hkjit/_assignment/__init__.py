"""Drivers for matchings with capacities or weights."""
