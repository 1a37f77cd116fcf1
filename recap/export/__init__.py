"""Answers as text, data files and pictures."""
