"""Questions about the ground: where land is, which stations are near, what line a route draws."""
