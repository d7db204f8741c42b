"""Questions about a choice: why not this project, what does another budget buy, and how sure are we?"""
