package org.qweft.qasm;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Primitive;
import org.qweft.api.program.Primitives;
import org.qweft.api.program.Program;
import org.qweft.api.program.Routine;
import org.qweft.api.program.Site;
import org.qweft.api.program.StatedCost;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * The gates of {@code qweft.inc} that take whole registers: routines, primitives and stated costs.
 */
final class BuiltInRoutines {
  private static final String COST = "qweft_cost";
  private static final String STATED = "(stated cost)";
  private static final Map<String, Routine> ROUTINES =
      Arrays.stream(Routine.values()).collect(Collectors.toMap(Routine::gateName, own -> own));
  private static final Map<String, Primitive> PRIMITIVES =
      Arrays.stream(Primitive.values()).collect(Collectors.toMap(Primitive::gateName, own -> own));

  /** All that the gates of a routine or of a stated cost depend on. */
  private record Key(String name, List<Expr> arguments, int operands, int line) {}

  private final Map<Key, Subroutine> known = new HashMap<>();
  private final Evaluator evaluator;
  private final Emitter emitter;
  private final Primitives primitives;
  private final int cnotsPerToffoli;

  BuiltInRoutines(Evaluator evaluator, Emitter emitter, Settings settings) {
    this.evaluator = evaluator;
    this.emitter = emitter;
    primitives = new Primitives(() -> emitter.variable().slot);
    cnotsPerToffoli = settings.get(StatedCost.CNOTS);
  }

  static boolean has(String name) {
    return ROUTINES.containsKey(name) || PRIMITIVES.containsKey(name) || name.equals(COST);
  }

  /** Whether that argument may be left to run time. */
  static boolean takesData(String name, int place) {
    return PRIMITIVES.containsKey(name) && place < PRIMITIVES.get(name).arguments();
  }

  /** Refuses a call with the wrong number of arguments, or with a modifier that it cannot take. */
  static void check(Clause.GateCall call) {
    Token at = call.at();
    Primitive primitive = PRIMITIVES.get(at.text());
    List<Integer> counts =
        primitive == Primitive.LOOKUP
            ? List.of(1, 3)
            : primitive == Primitive.UNLOOKUP
                ? List.of(1, 3, 4)
                : List.of(primitive != null ? primitive.arguments() : at.is(COST) ? 5 : 0);
    if (!counts.contains(call.angles().size())) {
      throw at.error(
          at.text()
              + " takes "
              + counts.stream().map(String::valueOf).collect(Collectors.joining(" or "))
              + (counts.equals(List.of(1)) ? " parameter, not " : " parameters, not ")
              + call.angles().size());
    } else if (primitive == null && !call.modifiers().isEmpty()) {
      throw takesNoControl(at);
    }
  }

  private static InputException takesNoControl(Token at) {
    return at.error(at.text() + " takes no modifier and no control");
  }

  /** A lookup's are its table, its first place, its entries and its one-hot bits. */
  List<Expr> arguments(Clause.GateCall call, Scope scope) {
    Primitive primitive = PRIMITIVES.get(call.at().text());
    List<Term> terms = call.angles();
    if (primitive == null) {
      return terms.stream().<Expr>map(term -> new Expr.Constant(count(term, scope))).toList();
    } else if (primitive != Primitive.LOOKUP && primitive != Primitive.UNLOOKUP) {
      return terms.stream().map(term -> whole(term, scope)).toList();
    }
    Token name = terms.get(0).at();
    TableItems table =
        (evaluator.evaluate(terms.get(0), scope) instanceof Value.Array array
                ? evaluator.tables.of(name, array)
                : Optional.<TableItems>empty())
            .filter(own -> own.dimensions.size() == 1)
            .orElseThrow(
                () ->
                    name.error(
                        "a table is needed here: one row of whole numbers that are known before the program runs"));
    Expr first = terms.size() > 1 ? whole(terms.get(1), scope) : Expr.ZERO;
    int entries = terms.size() > 1 ? evaluator.size(terms.get(2), scope) : table.size();
    double start = first instanceof Expr.Constant constant ? constant.value().doubleValue() : 0;
    if (entries == 0 || start < 0 || start + entries > table.size()) {
      throw name.error("a lookup needs from 1 to all of its table's " + table.size() + " entries");
    }
    return List.of(
        table.table,
        Expr.of(Operator.ADD, table.first, first),
        Expr.integer(entries),
        Expr.integer(terms.size() > 3 ? evaluator.size(terms.get(3), scope) : -1));
  }

  /** A whole number, which may be left to run time. */
  Expr whole(Term term, Scope scope) {
    Value.Scalar value = Conversions.scalar(term.at(), evaluator.evaluate(term, scope));
    if (!value.type().isInteger()) {
      throw term.at().error("a whole number is needed here");
    }
    return value.store().read();
  }

  private BigInteger count(Term term, Scope scope) {
    Value value = evaluator.evaluate(term, scope);
    BigInteger count =
        Conversions.number(term.at(), value) instanceof Expr.Constant constant
                && constant.value() instanceof Double real
                && real % 1 == 0
            ? BigDecimal.valueOf(real).toBigInteger()
            : Indexing.known(term.at(), value);
    if (count.signum() < 0) {
      throw term.at().error("a count cannot be negative");
    }
    return count;
  }

  /** Refuses registers that are given whole, and would be cut at another place. */
  static void checkSizes(Token at, List<Expr> arguments, List<Integer> sizes) {
    Primitive primitive = PRIMITIVES.get(at.text());
    if (primitive == Primitive.LOOKUP || primitive == Primitive.UNLOOKUP) {
      int bits = shape(primitive, false, arguments, 0).addressBits();
      if (sizes.size() == 2 && bits > 0 && sizes.get(0) != bits) {
        throw at.error(
            "a table of "
                + number(arguments.get(2))
                + " entries takes "
                + bits
                + " qubits of address, not "
                + sizes.get(0));
      }
      return;
    }
    boolean hasTwo =
        primitive != null
            ? primitive.arguments() == 0
            : !at.is(COST) && requireNonNull(ROUTINES.get(at.text())).registers() > 1;
    if (hasTwo && sizes.stream().filter(size -> size > 1).distinct().count() > 1) {
      throw at.error("the registers differ in size");
    }
  }

  /** Writes the call, under one control or none. */
  void write(
      Token at,
      List<Expr> arguments,
      List<Integer> control,
      List<Integer> targets,
      WorkQubits work) {
    Primitive primitive = PRIMITIVES.get(at.text());
    try {
      if (primitive != null && (primitive != Primitive.ADD || !control.isEmpty())) {
        Primitives.Shape shape = shape(primitive, !control.isEmpty(), arguments, targets.size());
        emitter.require(at, (long) shape.entries() * shape.width());
        emitter.spend(at, targets.size());
        List<Integer> qubits = Stream.concat(control.stream(), targets.stream()).toList();
        emitter
            .out()
            .add(
                primitives.call(
                    shape,
                    qubits,
                    arguments.subList(0, primitive.arguments()),
                    work,
                    emitter.site()));
        return;
      } else if (!control.isEmpty()) {
        throw takesNoControl(at);
      }
      Subroutine subroutine =
          known.computeIfAbsent(
              new Key(at.text(), arguments, targets.size(), emitter.site().line()),
              key -> subroutine(at, key));
      emitter.spend(at, targets.size());
      emitter.out().add(work.lendTo(subroutine, targets, List.of(), emitter.site()));
    } catch (IllegalArgumentException e) {
      throw at.error(String.valueOf(e.getMessage()));
    }
  }

  private Subroutine subroutine(Token at, Key key) {
    Subroutine own;
    if (at.is(COST)) {
      List<BigInteger> counts =
          key.arguments().stream()
              .map(count -> (BigInteger) ((Expr.Constant) count).value())
              .toList();
      if (counts.get(4).doubleValue() > Program.MAX_WIDTH) {
        throw at.error("a program may have at most " + Program.MAX_WIDTH + " qubits");
      }
      emitter.notes.add(
          "Model: a stated cost is priced as a serial program with "
              + cnotsPerToffoli
              + " CNOTs for each Toffoli.");
      own =
          new StatedCost(
                  counts.get(0), counts.get(1), counts.get(2), counts.get(3), cnotsPerToffoli)
              .leaf(
                  key.operands(),
                  counts.get(4).intValue(),
                  emitter.variable().slot,
                  new Site(key.line(), STATED));
    } else {
      WorkQubits work = new WorkQubits();
      work.declare(key.operands());
      own =
          requireNonNull(ROUTINES.get(at.text()))
              .call(IntStream.range(0, key.operands()).boxed().toList(), work, emitter.site())
              .subroutine();
    }
    emitter.spend(at, own.body().size());
    return own;
  }

  private static Primitives.Shape shape(
      Primitive primitive, boolean isControlled, List<Expr> arguments, int targets) {
    boolean hasTable = arguments.size() > 2;
    int entries = hasTable ? number(arguments.get(2)) : 0;
    int oneHotBits = hasTable ? number(arguments.get(3)) : -1;
    int fixed = new Primitives.Shape(primitive, false, 0, entries, oneHotBits).operands();
    int registers =
        new Primitives.Shape(primitive, false, 1, entries, oneHotBits).operands() - fixed;
    return new Primitives.Shape(
        primitive, isControlled, (targets - fixed) / registers, entries, oneHotBits);
  }

  private static int number(Expr known) {
    return ((Expr.Constant) known).value().intValue();
  }
}
