"""The server under the pages: its settings, guards, compression and processes."""
