"""What a page shows of a result: views, tables, and plotly figures as plain dicts, one module a lesson."""
