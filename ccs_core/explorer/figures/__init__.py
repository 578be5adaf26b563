"""Pure functions from results to plotly figures, as plain dicts. One module a lesson."""
