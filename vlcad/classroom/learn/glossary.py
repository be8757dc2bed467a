"""Each term, under the chapter that teaches it."""

TERMS = {
    "basics": {
        "B10 life": "The age by which a tenth of the devices have failed.",
        "Bathtub curve": "A failure rate that falls in early life, stays level, and rises with wear.",
        "Failure density, f(t)": "The share of all the devices that fails per hour at the age t.",
        "Failure rate (hazard), λ(t)": "The share of the survivors that fails per hour at the age t: f(t)/R(t).",
        "FIT": "One failure in 10⁹ device hours.",
        "Mission time": "The time for which a device is required to work.",
        "MTBF": "Mean time between failures of a device that is repaired. As quoted, it is the inverse of a constant "
        "rate, and not a lifetime.",
        "MTTF (mean life)": "Mean time to the first failure: the area under R(t).",
        "Reliability, R(t)": "The probability of working without failure up to the age t, under stated conditions.",
    },
    "accelerated-tests": {
        "Acceleration factor, A": "How many hours of use one hour of a test stands for.",
        "Activation energy, Ea": "How strongly a failure mechanism speeds up with heat, in electronvolts.",
        "Arrhenius law": "A process runs at a speed proportional to exp(−Ea/kT), with T in kelvin.",
        "Confidence": "The share of repeated tests in which a bound or interval would hold the true value.",
        "Chi-square (χ²) law": "The law of a sum of squared standard normal variables. Their number is its degrees of "
        "freedom. It gives bounds on a rate, and tests of fit.",
        "Equivalent device hours, EDH": "Units × hours × acceleration: the use that a test stands for.",
        "Junction temperature": "The temperature of the chip itself, above that of the air by its own heating.",
        "Reference time, tₙ": "The equivalent age that the units of a test reached: EDH/N.",
    },
    "exponential-law": {
        "Exponential law": "The law of life under a constant failure rate: R(t) = exp(−λt).",
        "Handbook rate": "A generic rate for a class of parts in an environment, used where a part has no test.",
        "Series system": "One that fails when any of its parts fails, however they are wired.",
        "Total time on test": "The hours of all the units in a test added up, those of the survivors too.",
    },
    "dn-law": {
        "AIC": "Akaike's criterion: twice the number of parameters, less twice the log-likelihood. The least is best.",
        "Censored time": "The time of a unit that was still working when last seen. Its life is longer than that.",
        "Coefficient of variation, ν": "The standard deviation divided by the mean.",
        "DN law": "The inverse Gaussian law: the time at which a drifting, wandering quantity first reaches a limit.",
        "Maximum likelihood": "Choosing the parameters under which the observed data are most probable.",
        "Weibull law": "R(t) = exp(−(t/η)^b). Its rate falls for a shape b below 1, and rises for one above.",
    },
    "devices": {
        "Common cause": "One event that fails several copies at once, and so defeats redundancy.",
        "Redundancy": "Fitting more copies than are needed, so that a block outlives some of them.",
        "Rule, the paper's": "The approximation μ = (Σ m/μ²)^(−1/2) for the DN mean life of parts in series.",
    },
    "forecasting": {
        "Extrapolation": "Using a fitted law beyond the data that it was fitted to.",
        "Reduction factor, K(t)": "The rate of parts made t years after publication, over the published rate.",
    },
    "early-failures": {
        "Bootstrap": "Simulating many tests from a fitted model, to learn how a statistic scatters by chance.",
        "Burn-in (run-in)": "Running new devices before shipping, so that their defects fail in the factory.",
        "Conformity test": "A test of whether records differ from a model by more, or less, than chance allows.",
        "Cutoff model": "A rate that falls exponentially up to a time, and is constant after it.",
        "Exposure": "The unit-hours spent on test in an interval.",
        "Plateau model": "A rate that falls exponentially towards a steady level: Λ₁·exp(−αt) + Λ₀.",
        "Weak fraction": "A share of the units that carries a defect and fails early, while the rest do not.",
    },
    "growth": {
        "Boundary": "The time in a development test from which failures come at a steady rate.",
        "Crow-AMSAA model": "Failures per system grow as λt^β. A β below 1 means that reliability grows.",
        "Duane plot": "Cumulative MTBF against test time on logarithmic axes. Its slope is about 1 − β.",
        "Instantaneous MTBF": "The inverse of the failure rate now, as against the average over a whole test.",
        "Laplace test": "A test of whether failures come earlier or later than a steady rate would bring them.",
        "Poisson process": "Events that come one at a time and independently. It is homogeneous if its rate is steady.",
    },
    "inspection": {
        "Control": "A quick check by a built-in test, which finds a hidden failure with the probability β.",
        "Hidden failure": "One that nobody notices until a check finds it.",
        "Inspection": "A thorough check, which finds every failure.",
        "Restoration": "The repair that makes a failed device sound again.",
        "Utilization, K": "The share of all time for which a device is sound and at work.",
    },
    "choosing-parts": {
        "Dominated candidate": "One that another matches or beats on every count.",
        "Effective bits": "The bits of an ideal converter that has as much noise as the whole channel.",
        "Front (Pareto front)": "The choices that cannot be improved on one count without loss on another.",
        "LSB": "One step of a converter: its range divided by 2 to the power of its bits.",
        "Slot": "A place in a design that one of several candidates must fill.",
    },
}
