"""The least change that makes a model consistent."""
