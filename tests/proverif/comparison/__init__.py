"""The parts of compare.py: a generator of ProVerif models, the two tools, and a judge of their answers."""
