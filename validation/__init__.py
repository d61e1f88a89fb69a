"""Published cases and peer programs beside our results: `python -m validation`."""
