"""Conjugate gradients. Start reading at `cg`."""
