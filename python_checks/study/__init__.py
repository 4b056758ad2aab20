"""Reruns the experiments of arXiv:2305.02542, section 7, on the simulator."""
