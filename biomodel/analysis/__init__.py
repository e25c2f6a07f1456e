"""One module for each question, and the machinery that they share."""
