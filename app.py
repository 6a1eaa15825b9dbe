"""`python app.py` serves the dashboard; `app:server` is its WSGI entry."""
