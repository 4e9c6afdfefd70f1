"""Samples and decodes qweft's circuits, and fits its error model."""
