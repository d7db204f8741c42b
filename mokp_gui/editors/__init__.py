"""Controls that edit the document, and that several pages use."""
