"""Lagutinski's method without expanding: ranks and kernels at points modulo primes, confirmed exactly."""

from __future__ import annotations

from functools import partial

from finitum.algebra.vector_fields import RationalField, vector_field
from finitum.plugin import Context, Inapplicable, Outcome, Status
from finitum.problems import Problem
from finitum.tasks.integral import FirstIntegrals
from finitum_methods.lagutinski import steps
from finitum_methods.lagutinski.curves import Orbits, darboux_answer
from finitum_methods.lagutinski.darboux import CurveSearch
from finitum_methods.lagutinski.integrals import IntegralSearch
from finitum_methods.lagutinski.schedule import degrees, shortfall

UNEXPLAINED_KERNEL = (
    "the kernel of the matrix is larger than these integrals explain, which points to one of higher degree"
)
FAMILIES = "a first integral makes infinitely many hypersurfaces invariant; special ones are listed"


def integrals(problem: Problem, context: Context) -> Outcome:
    """Raise the degree until the integrals are as many as there can be."""
    field = _read(problem, context)
    size, search = field.reduced.dimension, IntegralSearch(field.reduced, context)
    for degree in degrees(context, size, growth=_growth(context, size, 4), exponent=2.5):
        search.advance(degree)
        if search.is_complete:
            break
    answer = FirstIntegrals([field.flow.outward(pencil.expression()) for pencil in search.independent])
    doubt = None if search.proved else UNEXPLAINED_KERNEL
    claim = conclude(field, context, None if search.is_complete else search.reached, doubt)
    return Outcome(answer, *claim, partial(steps.integral_steps, field, search))


def darboux_polynomials(problem: Problem, context: Context) -> Outcome:
    """Find the invariant factors of each determinant on a line, then prove that none is missing."""
    field = _read(problem, context)
    size, wanted = field.reduced.dimension, context.options["degree"]
    pencils, curves = IntegralSearch(field.reduced, context), CurveSearch(field, context)
    degree = searched = 0
    for degree in degrees(context, size, growth=_growth(context, size, 1.6), exponent=3.5):
        pencils.advance(degree)
        if pencils.is_complete and (size <= 2 or field.reduced.degree < 0):
            # Every curve of the integral's degree is in its pencil. The special ones are lower.
            degree = max((pencil.degree - 1 for pencil in pencils.independent), default=0)
            break
        if degree != wanted or not _is_finite(pencils):
            curves.advance(searched := degree)
    everything = pencils.is_complete and (size <= 2 or field.reduced.degree < 0)
    if everything or _is_finite(pencils):
        doubt = curves.settle(degree, searched >= degree)
    else:
        doubt = FAMILIES if pencils.independent else UNEXPLAINED_KERNEL
    orbits = Orbits(curves.orbits)
    orbits.include(field.ring, field.common, context)
    for pencil in pencils.independent:
        for member in (pencil.numerator, pencil.denominator):
            orbits.include(field.ring, member, context)
    listed = [orbit for orbit in orbits if wanted is None or orbit.degree <= wanted]
    answer = darboux_answer(field, listed, pencils.independent)
    bound = (None if len(listed) == len(orbits) else wanted) if everything else degree
    narrate = partial(steps.darboux_steps, field, pencils, curves, degree, answer, doubt is None)
    return Outcome(answer, *conclude(field, context, bound, doubt), narrate)


def conclude(
    field: RationalField, context: Context, degree: int | None, doubt: str | None
) -> tuple[Status, str | None, str | None]:
    """The status, scope and message of a search up to a degree, or of one that covers all degrees."""
    scope = None if degree is None else f"degree <= {degree}"
    notes = [doubt, None if degree is None else shortfall(context, degree)]
    status, scope = field.constants.claim(Status.PARTIAL if doubt else Status.COMPLETE, scope)
    return status, scope, "; ".join(filter(None, notes)) or None


def _read(problem: Problem, context: Context) -> RationalField:
    if context.options["basis"] is not None:
        raise Inapplicable("it works with all the monomials up to a degree; lagutinski-classic takes a basis")
    return vector_field(problem, context.backend)


def _growth(context: Context, size: int, planar: float) -> float:
    """Degrees can be skipped in the plane only, and a search on a budget takes small steps."""
    return 1 if size > 2 else planar if context.options["degree"] else 1.2


def _is_finite(search: IntegralSearch) -> bool:
    """Whether Δ is proved not to vanish at the degree reached."""
    certificate = search.certificate
    return certificate is not None and (certificate.degree, certificate.rank) == (
        search.reached,
        certificate.columns,
    )
