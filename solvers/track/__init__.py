"""A case's network and traffic as arrays, for the methods that route trains. Not public."""
