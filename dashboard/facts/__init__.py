"""What several parts of the page know about a scenario or a plan. Nothing here draws."""
