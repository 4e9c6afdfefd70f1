package org.qweft.qasm;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tells whether a body uses a name only as <em>data</em>: to decide which Pauli gates, S gates and
 * controlled Paulis run, or as the argument of a routine. Such a body can be read once, with the
 * value left to run time.
 */
final class DataUse {
  private static final Set<String> GUARDED =
      Set.of("x", "y", "z", "s", "sdg", "cx", "cy", "cz", "CX");

  /** What the check needs to know of the gates and defs that a body calls. */
  interface Callees {
    /** Whether the program defines a gate or a def of that name. */
    boolean defines(Token name);

    /** Whether that argument of the gate, def or routine is data. */
    boolean takesData(Token name, int place);
  }

  private final List<Clause> body;
  private final Callees callees;
  private final Predicate<String> isTable;
  private final Set<String> checked = new HashSet<>();

  /** {@code isTable} knows the arrays of whole numbers that cannot change, which data may index. */
  DataUse(List<Clause> body, Callees callees, Predicate<String> isTable) {
    this.body = body;
    this.callees = callees;
    this.isTable = isTable;
  }

  /** Whether the body uses the name, and only as data. */
  boolean isData(String name) {
    checked.clear();
    return Syntax.nested(body).flatMap(Syntax::terms).anyMatch(term -> mentions(term, name))
        && isOnlyData(name);
  }

  private boolean isOnlyData(String name) {
    return !checked.add(name) || Syntax.nested(body).allMatch(clause -> isOnlyData(clause, name));
  }

  private boolean isOnlyData(Clause clause, String name) {
    if (Syntax.terms(clause).noneMatch(term -> mentions(term, name))) {
      return true;
    }
    List<Term> allowed = new ArrayList<>();
    if (clause instanceof Clause.GateCall call) {
      IntStream.range(0, call.angles().size())
          .filter(place -> callees.takesData(call.at(), place))
          .mapToObj(call.angles()::get)
          .forEach(allowed::add);
    } else if (clause instanceof Clause.If branch
        && Syntax.nested(List.of(branch)).allMatch(this::canBeGuarded)) {
      allowed.add(branch.condition());
    } else if (clause instanceof Clause.Declare local
        && local.value() != null
        && isWhole(local.type())
        && !local.type().array()
        && isOnlyData(local.at().text())) {
      allowed.add(local.value());
    }
    return Syntax.terms(clause)
        .allMatch(
            term -> !mentions(term, name) || (allowed.contains(term) && isPlainValue(term, name)));
  }

  /** Whether a variable of the type, or each item of such an array, is one whole number. */
  static boolean isWhole(Term.TypeName type) {
    return Set.of("int", "uint", "bool").contains(type.name())
        || (type.name().equals("bit") && (type.width() == null || !type.array()));
  }

  private boolean canBeGuarded(Clause clause) {
    return clause instanceof Clause.GateCall call
        ? call.modifiers().isEmpty()
            && GUARDED.contains(call.at().text())
            && !callees.defines(call.at())
        : clause instanceof Clause.If
            || clause instanceof Clause.Block
            || clause instanceof Clause.For;
  }

  /** Whether the term can be worked out at run time, with no branch and no call. */
  private boolean isPlainValue(Term term, String name) {
    if (!mentions(term, name) || term instanceof Term.Name) {
      return true;
    } else if (term instanceof Term.Index index) {

      if (index.indices().stream()
              .anyMatch(own -> own instanceof Term.Range || own instanceof Term.Braces)
          || (index.indices().stream().anyMatch(own -> mentions(own, name))
              && !(index.base() instanceof Term.Name base && isTable.test(base.at().text())))) {
        return false;
      }
    } else if (term instanceof Term.Cast cast) {
      if (Syntax.sizes(cast.type()).anyMatch(size -> mentions(size, name))) {
        return false;
      }
    } else if (!(term instanceof Term.Unary)
        && !(term instanceof Term.Binary binary && !Set.of("&&", "||").contains(binary.sign()))) {
      return false;
    }
    return Syntax.parts(term).allMatch(part -> isPlainValue(part, name));
  }

  /** The size of an array is no part of its data. */
  private static boolean mentions(Term term, String name) {
    return term instanceof Term.Name
        ? term.at().is(name)
        : !(term instanceof Term.Call && term.at().is("sizeof"))
            && Syntax.parts(term).anyMatch(part -> mentions(part, name));
  }
}
