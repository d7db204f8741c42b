"""Running the labeling methods: a whole front, or one best portfolio, under limits."""
