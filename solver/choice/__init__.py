"""From a front to a decision: filters, rankings and explanations. The views only show them."""
