"""From bytes to sheets of text cells, whichever way a file was saved."""
