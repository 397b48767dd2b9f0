"""What-if questions. Scenarios in a study share what the search finds, so that luck favours none of them."""
