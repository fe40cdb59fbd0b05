"""Forty ordinary models with generated data, for `benchmarks.fits`.

They are listed in pairs of like difficulty. A seeded coin puts one of each pair among those that
the search may be tuned on, and holds the other out. Do not tune on the held-out half.
"""

# ruff: noqa: E501
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

_FUNCTIONS = {
    name: getattr(np, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tanh", "pi")
}
_FUNCTIONS |= {"erf": special.erf, "erfc": special.erfc, "gamma": special.gamma, "max": np.maximum}


class Model(NamedTuple):
    name: str
    formula: str
    truth: str
    """The parameters that generate the data."""
    span: tuple[float, float]
    rows: int
    spacing: str = "even"
    """Of x: `even`, `log` or `random`."""
    noise: float = 0.02
    """As a share of the curve's range."""

    @property
    def parameters(self) -> dict[str, float]:
        return {name: float(value) for name, value in re.findall(r"(\w+)=(\S+)", self.truth)}

    def curve(self, x: Any, *values: float) -> Any:
        """Evaluated by Python, so that the reference owes nothing to stochopt's parser."""
        names = _FUNCTIONS | dict(zip(self.parameters, values, strict=True)) | {"x": x}
        return eval(self.formula.replace("^", "**"), names)

    def data(self, seed: int) -> pd.DataFrame:
        rng = np.random.default_rng([seed, *self.name.encode()])
        if self.spacing == "random":
            x = np.sort(rng.uniform(*self.span, self.rows))
        else:
            x = (np.geomspace if self.spacing == "log" else np.linspace)(*self.span, self.rows)
        y = self.curve(x, *self.parameters.values())
        return pd.DataFrame({"x": x, "y": y + rng.normal(0, self.noise * np.ptp(y), self.rows)})


_PAIRS = [
    Model("Cubic", "a + b*x + c*x^2 + d*x^3", "a=4 b=-0.3 c=0.02 d=-1e-4", (0, 150), 25),
    Model("Van Deemter", "A + B/x + C*x", "A=0.1 B=2.5 C=0.004", (2, 120), 15),

    Model("Cooling", "Ta + (T0 - Ta)*exp(-k*x)", "Ta=21 T0=88 k=0.0011", (0, 3600), 30),
    Model("Capacitor", "U*(1 - exp(-x/tau)) + c", "U=4.8 tau=2.2e-5 c=0.1", (0, 1e-4), 50),

    Model("Growth by year", "a*exp(b*x)", "a=3e-51 b=0.061", (1960, 2020), 31),
    Model("Decline by year", "a*exp(-b*x) + c", "a=4e71 b=0.081 c=12", (1990, 2024), 35),

    Model("Michaelis–Menten", "V*x/(K + x)", "V=3.2e-7 K=4e-5", (2e-6, 5e-4), 12, "log"),
    Model("Substrate inhibition", "V*x/(K + x + x^2/Ki)", "V=90 K=12 Ki=150", (1, 800), 18, "log"),

    Model("Hill", "top*x^n/(K^n + x^n)", "top=98 K=26 n=2.8", (2, 120), 20),
    Model("Dose–response", "lo + (hi - lo)/(1 + (x/c)^h)", "lo=5 hi=100 c=3e-7 h=1.2", (1e-9, 1e-4), 22, "log"),

    Model("Allometry", "a*x^b", "a=70 b=0.74", (0.02, 4000), 30, "log"),
    Model("Critical point", "a*(Tc - x)^b", "a=0.21 Tc=631 b=0.36", (500, 628), 30),

    Model("Arrhenius", "A*exp(-E/(8.314*x))", "A=4e11 E=83000", (290, 350), 13),
    Model("Vogel viscosity", "A*exp(B/(x - T0))", "A=0.024 B=570 T0=140", (273, 373), 21, noise=0.003),

    Model("Logistic by year", "K/(1 + exp(-r*(x - x0)))", "K=310 r=0.027 x0=1950", (1790, 2020), 24),
    Model("Gompertz", "A*exp(-b*exp(-k*x))", "A=2400 b=4.5 k=0.035", (0, 160), 25),

    Model("Gaussian line", "a*exp(-(x - m)^2/(2*s^2)) + c", "a=850 m=656.3 s=0.4 c=120", (640, 680), 200),
    Model("Lorentzian dip", "c - a/(1 + ((x - m)/w)^2)", "c=1 a=0.3 m=2.87e9 w=4e6", (2.8e9, 3e9), 200),

    Model("Two exponentials", "a*exp(-k*x) + b*exp(-m*x)", "a=60 k=1.4 b=18 m=0.07", (0.1, 48), 24, "log", 0.01),
    Model("Oral dose", "D*(exp(-ke*x) - exp(-ka*x))", "D=14 ke=0.002 ka=0.03", (5, 1440), 16, "log"),

    Model("Sine", "A*sin(w*x + p) + c", "A=2.5 w=314 p=0.8 c=0.3", (0, 0.2), 120, noise=0.05),
    Model("Seasons and trend", "a + b*x + A*cos(2*pi*(x - x0)/P)", "a=-3600 b=1.99 A=3 x0=0.3 P=1", (2000, 2015), 181, noise=0.01),

    Model("Period, uneven times", "m + A*sin(2*pi*x/P + p)", "m=11.2 A=0.4 P=5.37 p=2", (0, 900), 70, "random", 0.08),
    Model("Orbit, uneven times", "a*sin(2*pi*f*x) + b*cos(2*pi*f*x) + c", "a=40 b=-35 f=0.236 c=8", (50, 650), 45, "random", 0.08),

    Model("Damped swing", "A*exp(-g*x)*cos(w*x + p)", "A=0.12 g=0.15 w=6.1 p=-0.5", (0, 20), 300),
    Model("Ringing", "c + A*exp(-x/tau)*sin(2*pi*f*x)", "c=3.3 A=1.1 tau=4e-7 f=1.2e7", (0, 1.5e-6), 250),

    Model("Knife edge", "c + a*erf((x - m)/w)", "c=2.5 a=2.4 m=12.35 w=0.08", (12, 13), 40),
    Model("Diffusion", "c0*erfc(x/(2*sqrt(D*3600)))", "c0=1.2 D=3e-11", (0, 1.5e-3), 25),

    Model("Gamma density", "N*x^(k - 1)*exp(-x/s)/(gamma(k)*s^k)", "N=500 k=3.4 s=7", (1, 80), 40),
    Model("Log-normal density", "N/(x*s)*exp(-(log(x) - m)^2/(2*s^2))", "N=900 s=0.45 m=4.6", (10, 400), 40),

    Model("Weibull", "1 - exp(-(x/L)^k)", "L=14000 k=2.3", (1000, 30000), 20),
    Model("Stretched decay", "a*exp(-(x/tau)^b) + c", "a=0.9 tau=0.003 b=0.6 c=0.05", (1e-5, 0.1), 50, "log"),

    Model("Two peaks", "a*exp(-((x - m)/s)^2) + b*exp(-((x - n)/u)^2) + c", "a=40 m=1332 s=6 b=55 n=1173 u=5 c=4", (1000, 1500), 400),
    Model("Peak and shoulder", "a/(1 + ((x - m)/s)^2) + b/(1 + ((x - n)/u)^2) + c*x", "a=900 m=1585 s=18 b=300 n=1625 u=12 c=0.05", (1450, 1750), 300),

    Model("Resonance", "F/sqrt((w0^2 - x^2)^2 + (g*x)^2)", "F=5e6 w0=2200 g=130", (1000, 3500), 60),
    Model("Planck", "A/(x^5*(exp(B/x) - 1))", "A=2e16 B=2490", (250, 2500), 60),

    Model("Broken stick", "a + b*x + c*max(x - k, 0)", "a=1 b=0.002 c=0.06 k=215", (50, 320), 28),
    Model("Magnetisation", "M*tanh((x - H)/w) + c*x", "M=3e-4 H=420 w=650 c=-1e-8", (-5000, 5000), 60),

    Model("Morse well", "D*(1 - exp(-a*(x - r)))^2 + c", "D=4.7 a=1.9 r=0.74 c=-31.7", (0.4, 4), 37, noise=0.005),
    Model("Single slit", "I*(sin(b*(x - m))/(b*(x - m)))^2 + c", "I=200 b=0.9 m=24.13 c=6", (10, 40), 120),
]  # fmt: skip

_COINS = np.random.RandomState(0).randint(2, size=len(_PAIRS) // 2)
HALVES = {
    "tuning": [_PAIRS[2 * k + coin] for k, coin in enumerate(_COINS)],
    "held-out": [_PAIRS[2 * k + 1 - coin] for k, coin in enumerate(_COINS)],
}
