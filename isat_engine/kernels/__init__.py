"""Building blocks of the array kernels, and the runner that interprets or compiles them."""
