"""What the pages share: controls, cards, live updates, pins, sharing and downloads."""
