"""From a scenario to a plan. `methods` lists the methods; `core` holds what they share."""
