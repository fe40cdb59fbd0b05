"""Plain particle swarm optimisation: the loop in `swarm`, with none of its parts replaced."""

from stochopt.methods.pso.options import PsoOptions
from stochopt.methods.pso.swarm import search
from stochopt.methods.pso.swarm_steps import swarm_method

PSO = swarm_method("pso", "Particle swarm", search, PsoOptions)
