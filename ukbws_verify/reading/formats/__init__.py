"""One module for each format of file. Those that hold tables only turn bytes into cells."""
