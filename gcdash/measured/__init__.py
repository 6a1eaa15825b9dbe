"""Other people's data, with their credits: spectra and time courses."""
