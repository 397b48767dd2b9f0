"""What all the methods share: the problem as arrays, and the one refuelling evaluator."""
