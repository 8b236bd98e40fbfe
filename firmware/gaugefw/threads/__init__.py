"""What is measured: the tables, and the way from them to the steps of a part."""
