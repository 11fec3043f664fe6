"""Case 2: the product of two solutions z is the square root of a rational function I."""

from __future__ import annotations

from finitum.algebra import Backend, Element
from finitum.algebra.closed_forms import simplify
from finitum.algebra.coordinates import linear_conditions
from finitum.expressions import Call, Expression, Symbol, add, call, multiply, power
from finitum.expressions.merging import merge
from finitum_plugins.kovacic.cases import Found
from finitum_plugins.kovacic.normal_form import NormalForm
from finitum_plugins.kovacic.radical_integrals import RadicalIntegrator, Term
from finitum_plugins.kovacic.square_roots import ROOT, one_root, split_square, square_root


def imprimitive(form: NormalForm, invariants: list[Element], backend: Backend, u: Symbol) -> Found:
    """z = I^(1/4) exp(±∫ω), where ω = W/(2 sqrt(I)) and the Wronskian W is a constant."""
    form, invariant = _square_among(form, invariants)
    ring, field = form.ring, form.field
    rate = form.rate(invariant)
    omega_squared = form.r - form.share(rate * rate + 4 * form.derive(rate), 16)
    constant, outside, radicand = split_square(ring, omega_squared)
    scale, is_imaginary = square_root(ring.base, constant)
    terms = RadicalIntegrator(ring, radicand).terms(outside * field.embed(radicand))
    terms = ((simplify(scale * weight, [], backend), function) for weight, function in terms)
    prefactor = form.prefactor(invariant, 4)
    basis = [merge(prefactor * wave) for wave in _waves(list(terms), is_imaginary)]
    working = [("F", field.expression(invariant)), ("Omega", field.expression(omega_squared))]
    return Found("dihedral", 2, form.riccati_polynomial(form.mean_rate(invariant, 4), 2, u), basis, working)


def _waves(terms: list[Term], is_imaginary: bool) -> list[Expression]:
    """The cosine and the sine of a sum, or its exponential and the reciprocal of that."""
    if str(terms[0][0]).startswith("-"):
        terms = [(merge(-weight), function) for weight, function in terms]
    if is_imaginary:
        return [
            call(name, add(*(weight * function for weight, function in terms))) for name in ("cos", "sin")
        ]
    return [multiply(*(_exponential(sign * weight, f) for weight, f in terms)) for sign in (1, -1)]


def _exponential(weight: Expression, function: Expression) -> Expression:
    match function:
        case Call("log", (argument,)):
            return power(argument, weight)
    return call("exp", weight * function)


def _square_among(form: NormalForm, invariants: list[Element]) -> tuple[NormalForm, Element]:
    """An invariant that is the square of a quadratic form, and the equation over its constants.

    Only the quaternion group has two invariants. Three members of their pencil are squares: those for which
    W² = 3 I'²/(4 I) - I'' + 4 r I is constant.
    """
    if len(invariants) == 1:
        return form, invariants[0]
    field, constants = form.field, form.ring.base
    pencil, line = field.univariate(ROOT), constants.univariate(ROOT)
    jets = zip(*(form.derive.iterates(invariant, 4) for invariant in invariants), strict=True)
    i0, i1, i2, i3 = map(pencil.from_coefficients, jets)
    drift = pencil.from_coefficients([form.derive(form.r * invariant) for invariant in invariants])
    condition = pencil.coefficients(
        pencil.normal(6 * i0 * i1 * i2 - 3 * i1**3 + (16 * drift - 4 * i3) * i0**2)
    )
    cubic = line.gcd_all(map(line.from_coefficients, linear_conditions(field, condition, constants)))
    if line.degree(cubic) < 3:
        return form, invariants[1]
    larger, root = one_root(line, cubic)
    wide = form.over(larger)
    first, second = (form.carry(invariant, wide.ring) for invariant in invariants)
    return wide, first + wide.field.lift(root, larger) * second
