"""What kernels run on: compiling, the cache of machine code, threads, and limits."""
