"""Where `Operation` and `Trace` were defined, and so where older pickles look for them."""
