package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Lookups;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Table;

/**
 * Adds a point from a table to the point in the registers x and y, in place (Schrottenloher,
 * arXiv:2606.02235).
 *
 * <p>Multiplying y by x takes three parts. The <em>record</em> runs {@link Euclid} on x, and keeps
 * each step's two decisions on a <em>tape</em>, which clears x. The <em>replay</em> takes those
 * steps backwards modulo p, from (y, 0) to (0, xy). Undoing the record restores x. Dividing is the
 * inverse.
 *
 * <p>All long stretches work on the same four registers: x, y, the masks and the carries. So a
 * floor can keep their bits side by side, and a memory needs patches for little else.
 */
final class PointAdder {
  /** The replay meets a sum of exactly p at x's lowest set bit, so its last steps add exactly. */
  private static final int EXACT_STEPS = 50;

  private final Circuit circuit;
  private final Curve curve;
  private final Euclid euclid;
  private final List<Integer> x;
  private final List<Integer> y;
  private final List<Integer> tape;

  /** The decisions of the step in hand: whether V is odd, and whether the two are swapped. */
  private final List<Integer> decisions;

  /** Where y waits while its register holds U. */
  private final List<Integer> parking;

  private final Lookups phaseUps;
  private final Adders adders;
  private final FieldGates field;
  private final Lookups lookups;

  PointAdder(
      Circuit circuit, Curve curve, List<Integer> address, List<Integer> x, List<Integer> y) {
    this.circuit = circuit;
    this.curve = curve;
    this.x = x;
    this.y = y;
    euclid = new Euclid(curve.p());
    adders =
        new Adders(circuit, circuit.work("masks", x.size()), circuit.work("carries", x.size()));
    field = new FieldGates(adders, curve.p(), circuit.work("flag", 1).get(0));
    decisions = circuit.work("decisions", 2);
    tape = circuit.work("tape", 2 * euclid.steps());
    parking = borrowedFromTape();
    lookups =
        new Lookups(
            circuit, address, circuit.work("signals", Lookups.signalQubits(address.size())));
    List<Integer> idle = Circuit.joined(lookups.work(), adders.carries(), adders.masks());
    phaseUps =
        new Lookups(
            circuit,
            address,
            Circuit.joined(
                idle,
                circuit.work(
                    "products", Math.max(0, Lookups.workQubits(address.size()) - idle.size()))));
  }

  /**
   * U shrinks as the tape grows, so most bits of y can wait on tape that is written after they have
   * left.
   */
  private List<Integer> borrowedFromTape() {
    Deque<Integer> high = new ArrayDeque<>();
    for (int bit = x.size() - 1, next = 0; bit >= 0; bit--, next++) {
      next = Math.max(next, 2 * euclid.release(bit));
      if (next < tape.size()) {
        high.push(tape.get(next));
      }
    }
    return Circuit.joined(circuit.work("parking", x.size() - high.size()), List.copyOf(high));
  }

  /** The table of the coordinates, x below y, and that of 3x. */
  record Tables(Table points, Table triples) {
    static Tables of(Curve curve, long size, LongFunction<Curve.Point> points) {
      return new Tables(
          Table.onDemand(
              "points",
              size,
              place -> {
                Curve.Point point = points.apply(place);
                return point.y().shiftLeft(curve.bits()).or(point.x());
              }),
          Table.onDemand(
              "triples",
              size,
              place -> points.apply(place).x().multiply(Curve.THREE).mod(curve.p())));
    }
  }

  /** The sum that the gates give, or nothing for one of the few inputs on which they fail. */
  static Optional<Curve.Point> sum(
      Curve curve, Euclid euclid, Curve.Point point, Curve.Point addend) {
    Predicate<BigInteger> invertible = factor -> euclid.ends(factor.mod(curve.p()));
    return Optional.of(point)
        .filter(own -> invertible.test(own.x().subtract(addend.x())))
        .map(own -> curve.chord(own, addend))
        .filter(sum -> invertible.test(addend.x().subtract(sum.x())));
  }

  /** Looks a point up into x and y, which must be in 0. */
  void load(Tables tables, Expr first) {
    lookups.lookUp(tables.points(), first, Circuit.joined(x, y));
  }

  /** The addition, whose argument is the place in the tables of the point for the address 0. */
  Circuit.Block addition(Tables tables) {
    List<Integer> a = parking;
    List<Integer> b =
        tape.stream().filter(Predicate.not(Set.copyOf(a)::contains)).limit(y.size()).toList();
    List<Integer> word = Circuit.joined(a, b);
    Circuit.Block lookUp =
        circuit.define("look up a point", 1, first -> lookUp(tables.points(), first.get(0), word));
    Circuit.Block addToX = circuit.define("add to x", () -> field.add(Adders.NONE, a, x, false));
    Circuit.Block subtractFromY =
        circuit.define(
            "subtract from y", () -> circuit.inverted(() -> field.add(Adders.NONE, b, y, false)));
    Circuit.Block multiply = multiplication();
    Circuit.Block square = squareSubtraction();
    return circuit.define(
        "add a point",
        1,
        arguments -> {
          Expr first = arguments.get(0);
          lookUp.call(first);
          circuit.inverted(addToX::call);
          subtractFromY.call();
          Expr early = circuit.measureInX(word);
          circuit.inverted(multiply::call);
          lookUp(tables.triples(), first, a);
          addToX.call();
          Expr triple = circuit.measureInX(a);
          square.call();
          multiply.call();
          lookUp.call(first);
          field.negate(x);
          addToX.call();
          subtractFromY.call();
          Expr both = Values.xor(early, circuit.measureInX(word));
          phaseUps.phaseUp(
              (high, bits) -> {
                Expr place = Expr.of(Operator.ADD, first, high);
                return Values.xor(
                    Values.parity(both, Expr.entry(new Expr.Data(tables.points()), place, bits)),
                    Values.parity(
                        triple, Expr.entry(new Expr.Data(tables.triples()), place, bits)));
              });
        });
  }

  private void lookUp(Table table, Expr first, List<Integer> word) {
    List<Integer> busy = Circuit.joined(adders.masks(), adders.carries()).subList(0, word.size());
    lookups.lookUp(table, first, busy);
    adders.move(busy, word);
  }

  private Circuit.Block multiplication() {
    Circuit.Block record = circuit.define("record", this::record);
    Circuit.Block exact = replayStep(false);
    Circuit.Block fast = field.hasFastForms() ? replayStep(true) : exact;
    return circuit.define(
        "multiply",
        () ->
            circuit.within(
                record::call,
                () -> {
                  for (int step = euclid.steps() - 1; step >= 0; step--) {
                    List<Integer> recorded = Circuit.window(tape, step, 2);
                    circuit.within(
                        () -> circuit.each(Gate.CX, recorded, decisions),
                        (step < EXACT_STEPS ? exact : fast)::call);
                  }
                  adders.move(x, y);
                }));
  }

  private void record() {
    adders.move(y, parking);
    circuit.load(Adders.NONE, Values.of(curve.p()), y);
    int parked = y.size();
    for (Euclid.Stage stage : euclid.stages()) {
      adders.move(parking.subList(stage.width(), parked), y.subList(stage.width(), parked));
      parked = stage.width();
      Circuit.Block step =
          circuit.define("record on " + stage.width() + " bits", () -> recordStep(stage));
      for (int number = stage.first(); number < stage.end(); number++) {
        step.call();
        adders.move(decisions, Circuit.window(tape, number, 2));
      }
    }
    circuit.apply(Gate.X, y.get(0));
    adders.move(parking.subList(0, parked), y.subList(0, parked));
  }

  private void recordStep(Euclid.Stage stage) {
    List<Integer> odd = decisions.subList(0, 1);
    int width = stage.width();
    List<Integer> u = y.subList(0, width);
    List<Integer> v = x.subList(0, width);
    circuit.each(Gate.CX, v.subList(0, 1), odd);
    adders
        .from(stage.compared())
        .compare(
            odd,
            v.subList(stage.compared(), width),
            u.subList(stage.compared(), width),
            decisions.get(1));
    adders.swap(decisions.get(1), u, v);
    adders.subtract(odd, u, v, Adders.NONE);
    circuit.inverted(() -> adders.shiftUp(v));
  }

  private Circuit.Block replayStep(boolean isFast) {
    return circuit.define(
        isFast ? "fast replay step" : "exact replay step",
        () -> {
          field.twice(x);
          field.add(decisions.subList(0, 1), y, x, isFast);
          adders.swap(decisions.get(1), y, x);
        });
  }

  /** Subtracts y^2 from x by Horner's rule, after halving x as often as that rule doubles it. */
  private Circuit.Block squareSubtraction() {
    Circuit.Block twice = circuit.define("double", () -> field.twice(x));
    Circuit.Block subtract =
        circuit.define(
            "subtract y",
            () ->
                circuit.inverted(
                    () -> field.add(decisions.subList(0, 1), y, x, field.hasFastForms())));
    return circuit.define(
        "subtract a square",
        () -> {
          circuit.repeat(y.size() - 1L, () -> circuit.inverted(twice::call));
          for (int bit = y.size() - 1; bit >= 0; bit--) {
            int control = y.get(bit);
            circuit.within(() -> circuit.apply(Gate.CX, control, decisions.get(0)), subtract::call);
            if (bit > 0) {
              twice.call();
            }
          }
        });
  }
}
