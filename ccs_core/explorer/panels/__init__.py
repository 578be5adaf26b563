"""The one widget of every lesson: its controls, its state, and its scripts."""
