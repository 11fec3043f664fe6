"""Turns syntax into expression trees, and refuses what has two readings."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from finitum.errors import InputError
from finitum.expressions import EULER, Expression, Function, Number, Symbol, call
from finitum.problems import names
from finitum.problems.limits import MAX_DEPTH, too_deep
from finitum.problems.text import applications, shorthand
from finitum.problems.text.numerals import exact
from finitum.problems.text.scope import Scope
from finitum.problems.text.syntax import DOTS, ENCLOSURES, Node, Unreadable, ambiguous, at, sole

Pieces = Sequence[Node]
# A value, and the index of the first piece after it.
Reading = tuple[Expression, int]

_NAMES = ("NAME", "LITERAL")
_OPERANDS = frozenset({*_NAMES, *ENCLOSURES, "NUMBER", "CONSTANT", "FUNCTION", "OPERATOR"})
_MINUS_ONE = Number(Fraction(-1))


class Meaning:
    """Reads the phrases of one text. The names in them have been through `Vocabulary.resolve`."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.arithmetic = scope.arithmetic
        self._depth = 0
        self._leaves: dict[str, Expression] = {}
        self._looked_into: dict[int, Expression] = {}

    def value(self, node: Node) -> Expression:
        """The value of a sum, or of an enclosure round one."""
        if id(node) in self._looked_into:
            return self._looked_into.pop(id(node))
        if node.type in ENCLOSURES:
            if len(node.parts) > 1:
                raise Unreadable("a list cannot stand here; write decimals with a point", node.parts[0].end)
            node = node.parts[0]
        if node.type == "EQUATION":
            raise Unreadable("an equals sign cannot stand here", node.parts[0].end)
        values = []
        for term in node.parts:
            values.append(self._term(term.parts))
        return self.arithmetic.sum(values)

    def _term(self, pieces: Pieces) -> Expression:
        factors: list[Expression] = []
        index = previous = 0
        while index < len(pieces):
            operator = pieces[index]
            if operator.type in ("TIMES", "OVER"):
                index += 1
            elif index:
                self._check_juxtaposition(pieces, index, factors[-1])
            while pieces[index].type == "SIGN":
                factors += [_MINUS_ONE] if pieces[index].text == "-" else []
                index += 1
            start = index
            factor, index = self._factor(pieces, index)
            if operator.type == "OVER":
                self._check_divisor(pieces, previous, start, index)
                try:
                    factor = self.arithmetic.power(factor, _MINUS_ONE)
                except ZeroDivisionError:
                    raise Unreadable("division by zero", operator.start) from None
            factors.append(factor)
            previous = start
        return self.arithmetic.product(factors)

    def _factor(self, pieces: Pieces, start: int, is_exponent: bool = False) -> Reading:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise too_deep()
        piece = pieces[start]
        if piece.type in _NAMES:
            value, index = self._name(pieces, start, is_exponent)
        elif piece.type in ENCLOSURES:
            value, index = self.value(piece), start + 1
        elif piece.type == "FUNCTION":
            value, index = self._function(pieces, start)
        elif piece.type == "OPERATOR":
            value, index = self._operator(pieces, start)
        else:
            value, index = self._leaf(piece), start + 1
        while (mark := at(pieces, index)).type == "PRIMES":
            if is_exponent:
                raise ambiguous("a prime after a power", "(a^b)'", "a^(b')", mark.start)
            if piece.type in ("NUMBER", "CONSTANT"):
                raise Unreadable("a number cannot have a prime", mark.start)
            value, index = self._derivative(value, mark), index + 1
        if mark.type == "CARET":
            exponent, end = self._exponent(pieces, index + 1)
            self._check_exponent(pieces, start, index, end, value)
            value, index = self.arithmetic.power(value, exponent), end
        self._depth -= 1
        return value, index

    def _leaf(self, piece: Node) -> Expression:
        if piece.type == "NUMBER":
            if piece.text not in self._leaves:
                self._leaves[piece.text] = Number(exact(piece.text, self.arithmetic))
            return self._leaves[piece.text]
        if piece.type == "CONSTANT":
            return names.CONSTANTS.get(piece.text, EULER)
        if piece.type == "DIFFERENTIAL":
            return shorthand.differential(piece.text)
        raise Unreadable(f"syntax error: unexpected '{piece.text}'", piece.start)

    def _exponent(self, pieces: Pieces, index: int) -> Reading:
        sign = 1
        while pieces[index].type == "SIGN":
            sign, index = -sign if pieces[index].text == "-" else sign, index + 1
        value, index = self._factor(pieces, index, is_exponent=True)
        return value if sign == 1 else -value, index

    def _derivative(self, value: Expression, mark: Node) -> Expression:
        variable = self.scope.variable if mark.text in ("", DOTS) else Symbol(mark.text)
        return self.arithmetic.derivative(value, variable, mark.order)

    def _name(self, pieces: Pieces, index: int, is_exponent: bool) -> Reading:
        name, end = pieces[index], index + 1
        while at(pieces, end).type == "PRIMES":
            end += 1
        bracket = at(pieces, end)
        if bracket.type == "BRACKET" and not (
            is_exponent and applications.is_plain_exponent(name, self.scope)
        ):
            if name.type == "NAME" and applications.is_built_in(name.text, self.scope) and end == index + 1:
                return applications.built_in(name, bracket, self.value, self.scope), end + 1
            order = sum(mark.order for mark in pieces[index + 1 : end])
            applications.check_one_argument(name, bracket, self.scope)
            argument = self.value(bracket)
            if applications.is_argument(name, order, bracket, argument, self.scope):
                return self.scope.function(name.text, argument, order), end + 1
            self._looked_into[id(bracket)] = argument
        if name.text not in self._leaves:
            self._leaves[name.text] = self.scope.standing_alone(name)
        return self._leaves[name.text], index + 1

    def _function(self, pieces: Pieces, start: int) -> Reading:
        """sin(x), sin^2(x) or sin 2x."""
        name, index = pieces[start], start + 1
        exponent = None
        if at(pieces, index).type == "CARET":
            count = sole(at(pieces, index + 1))
            if not count.text.isdigit():
                inverse = f"a{name.text}" if f"a{name.text}" in names.FUNCTIONS else "the inverse function"
                raise ambiguous(f"this power of {name.text}", f"{name.text}(x)^(-1)", inverse, name.start)
            exponent, index = self._leaf(count), index + 2
        first = at(pieces, index)
        if first.type in ENCLOSURES:
            if name.text == "log" and len(first.parts) == 2:
                raise ambiguous("log(a, b)", "log(a)/log(b)", "log(b)/log(a)", name.start)
            argument, index = self.value(first), index + 1
            if first.type == "GROUP" and not first.text and at(pieces, index).type in _NAMES:
                raise self._loose_argument(pieces, start, index)
        elif first.type in _OPERANDS:
            argument, index = self._bare_argument(pieces, start, index)
        else:
            raise Unreadable(f"{name.text} needs an argument, as in {name.text}(x)", name.end)
        value = self._elementary(name.text, argument)
        if exponent is not None and at(pieces, index).type in ("CARET", "PRIMES"):
            raise Unreadable("put brackets round a power of a function before going on", pieces[index].start)
        return value if exponent is None else self.arithmetic.power(value, exponent), index

    def _elementary(self, name: str, argument: Expression) -> Expression:
        if name == "sqrt" or name.startswith("root"):
            return self.arithmetic.power(argument, Number(Fraction(1, int(name[4:] or 2))))
        if name.startswith("log") and name != "log":
            if int(name[3:]) < 2:
                raise InputError("the base of a logarithm must be more than 1")
            return call("log", argument) / call("log", int(name[3:]))
        return call(name, argument)

    def _bare_argument(self, pieces: Pieces, start: int, index: int) -> Reading:
        """The argument in `sin 2x`: constants up to one variable, with nothing after it that could belong."""
        factors, is_radical = [], pieces[start].text[:4] in ("sqrt", "root")
        while True:
            piece = pieces[index]
            if piece.type != "FUNCTION" and at(pieces, index + 1).type in ("CARET", "PRIMES"):
                raise self._loose_argument(pieces, start, index + 1)
            factor, index = self._factor(pieces, index)
            factors.append(factor)
            is_closed = piece.type == "FUNCTION" or self.scope.is_letter(piece)
            if is_closed or is_radical or at(pieces, index).type not in (*_NAMES, "CONSTANT"):
                break
        following, next_but_one = at(pieces, index), at(pieces, index + 1)
        if following.type == "OVER":
            is_clear = is_radical or (is_closed and next_but_one.type == "FUNCTION")
        elif following.type == "TIMES":
            is_clear = is_radical or next_but_one.type == "FUNCTION" or is_closed
        elif following.type in ("NOTHING", "FUNCTION", "DIFFERENTIAL"):
            is_clear = True
        else:
            is_derivative = next_but_one.type == "PRIMES" or sole(following).type == "OPERATOR"
            is_exponential = following.type == "CONSTANT" and next_but_one.type == "CARET"
            is_clear = (is_closed and (is_derivative or is_exponential)) or (is_radical and following.spaced)
        if not is_clear:
            raise self._loose_argument(pieces, start, index)
        return self.arithmetic.product(factors), index

    def _loose_argument(self, pieces: Pieces, start: int, index: int) -> Unreadable:
        end = min(index + (1 if pieces[index].type in (*_OPERANDS, "PRIMES") else 2), len(pieces))
        name, inside, after = (
            self._quote(pieces, *span) for span in pairwise((start, start + 1, index, end))
        )
        whole = self._quote(pieces, start + 1, end)
        glue = "*" if pieces[index].type in _OPERANDS else ""
        written = self._quote(pieces, start, end)
        return ambiguous(written, f"{name}({inside}){glue}{after}", f"{name}({whole})", pieces[start].start)

    def _operator(self, pieces: Pieces, start: int) -> Reading:
        """d/dx and what it acts on."""
        operator, first = pieces[start], at(pieces, start + 1)
        if first.type not in _OPERANDS:
            raise Unreadable("d/dx needs something to act on, as in d/dx(x*y)", operator.end)
        value, index = self._factor(pieces, start + 1)
        is_enclosed, following = first.type in ENCLOSURES, at(pieces, index).type
        if is_enclosed and at(pieces, start + 2).type == "CARET":
            raise ambiguous("d/dx (a)^b", "(d/dx(a))^b", "d/dx((a)^b)", operator.start)
        if following in _OPERANDS or (following in ("TIMES", "OVER") and not is_enclosed):
            raise ambiguous("d/dx before a product", "(d/dx(a))*b", "d/dx(a*b)", operator.start)
        return self._derivative(value, operator), index

    def _check_juxtaposition(self, pieces: Pieces, index: int, before: Expression) -> None:
        left, right = pieces[index - 1], pieces[index]
        if right.type == "NUMBER":
            is_bare = left.type == "NUMBER" and at(pieces, index - 2).type != "CARET"
            if not right.spaced or (is_bare and at(pieces, index + 1).type != "CARET"):
                raise Unreadable(
                    f"an operator is missing before {right.text[:20]}: write * or ^", right.start
                )
        elif left.type == "NUMBER" and not right.spaced and "e" in left.text.lower():
            mantissa, _, exponent = left.text[:20].lower().partition("e")
            written, factor = self._quote(pieces, index - 1, index + 1), self._quote(pieces, index, index + 1)
            raise ambiguous(
                written, f"{left.text[:20]}*{factor}", f"{mantissa}*e^({exponent}*{factor})", left.start
            )
        elif (
            right.type == "BRACKET" and isinstance(before, Function) and left.type in (*ENCLOSURES, "PRIMES")
        ):
            if sole(right).type == "NUMBER" or sole(right).text == self.scope.variable.name:
                raise ambiguous(
                    "a bracket after a derivative", "y'(x) for its argument", "y'*(x)", right.start
                )

    def _check_divisor(self, pieces: Pieces, previous: int, start: int, end: int) -> None:
        """Refuse 1/2x. Only Mathematica's 1/x y and a spaced 1/2 x have one reading."""
        following = at(pieces, end)
        if following.type not in _OPERANDS:
            return
        is_fraction = end - previous == 3 and pieces[previous].type == pieces[start].type == "NUMBER"
        if not (following.spaced and (is_fraction or self.scope.is_mathematica)):
            above, below = self._quote(pieces, previous, start - 1), self._quote(pieces, start, end)
            rest = self._quote(pieces, end, len(pieces))
            written = self._quote(pieces, previous, len(pieces))
            raise ambiguous(
                written, f"({above}/{below})*{rest}", f"{above}/({below}*{rest})", following.start
            )

    def _check_exponent(self, pieces: Pieces, start: int, caret: int, end: int, base: Expression) -> None:
        """Refuse y^(4), x^1/2, e^2x and x^ny."""
        last, following = pieces[end - 1], at(pieces, end)
        if last.type in ENCLOSURES:
            if caret == start + 1 and pieces[start].text in self.scope.unknowns:
                if order := shorthand.bracketed_order(pieces, caret):
                    name = pieces[start].text
                    readings = f"{name}^{order} for a power", f"{name}^{{({order})}} for a derivative"
                    raise ambiguous(f"{name}^({order})", *readings, pieces[start].start)
            return
        first = next(pieces[index] for index in range(caret + 1, end) if pieces[index].type != "SIGN")
        is_named = following.type in (*_NAMES, "CONSTANT") and at(pieces, end + 1).type != "PRIMES"
        if following.type == "OVER":
            is_loose = end == caret + 2 and last.text == "1"
        elif first.type != "NUMBER":
            is_factor = base == EULER and following.type == "BRACKET" and not self.scope.is_letter(first)
            is_loose = (is_factor or following.type in _NAMES) and not (
                following.spaced or self.scope.is_latex
            )
        elif base == EULER or isinstance(base, Number):
            is_loose = (is_named or following.type == "BRACKET") and (base == EULER or not following.spaced)
        else:
            is_parameter = following.type in _NAMES and not self.scope.is_letter(following)
            is_loose = (
                is_parameter and not following.spaced and end + 1 == len(pieces) and not self.scope.is_latex
            )
        if is_loose:
            stop = end + 1 + (following.type == "OVER")
            lower, upper, rest = (
                self._quote(pieces, *span) for span in ((start, caret), (caret + 1, end), (end, stop))
            )
            rest = rest if following.type == "OVER" else f"*{rest}"
            written = self._quote(pieces, start, stop)
            raise ambiguous(written, f"{lower}^({upper}{rest})", f"({lower}^{upper}){rest}", following.start)

    def _quote(self, pieces: Pieces, start: int, end: int) -> str:
        return self.scope.quote(pieces[start], pieces[end - 1])
