"""`python app.py` serves the dashboard; `app:server` is its WSGI entry."""

import sys

if __name__ == "__main__":
    from gcdash.cli import main

    main(["serve", *sys.argv[1:]])
else:
    from gcdash.web.app import create_app

    server = create_app().server
