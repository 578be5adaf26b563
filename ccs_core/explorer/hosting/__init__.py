"""Serving the lessons: the dashboard, JupyterLab and Binder."""
