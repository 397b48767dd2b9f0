"""What the user's steps do to a workspace: opening, solving and changing a plan by hand."""
