"""The Dash application: one module per page, and the parts that the pages share."""
