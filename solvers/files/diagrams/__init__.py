"""Chinese train diagrams, as the programs pyETRC and qETRC save them."""
