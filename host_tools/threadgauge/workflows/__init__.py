"""All that the commands and the window share. Those two only take arguments and show results."""
