"""Plans made of routes that no annealing has met, which the bound's pricing finds.

Where only the shift binds, the best plan may pack some customers into routes with minutes to spare. Annealing passes
such a packing by, since nothing near it is feasible. Pricing lists its routes, and a cover search puts them together.
"""
