package org.qweft.algorithms.rsa;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Lookups;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;

/**
 * Adds the top bits of a power modulo N to the accumulators, by approximate residue arithmetic
 * (Gidney, arXiv:2505.15917). For each small prime it sums logarithms, raises the prime's root to
 * that sum, adds the residue's share to an accumulator, and undoes the residue. Lanes take several
 * primes at once, and share the lookups on the exponent (arXiv:2611.08907).
 */
final class Exponentiation {
  /** The signs that one step of building a residue has left, for each lane, as slots. */
  private record Debt(List<Integer> vents, List<Integer> outcomes) {}

  private final Circuit circuit;
  private final Sizes sizes;
  private final Tables tables;
  private final List<Integer> exponent;
  private final List<Lane> lanes;
  private final Lookups onExponent;
  private final LaneTable powers;
  private final LaneTable products;
  private final LaneTable shares;
  private final int pass;

  Exponentiation(
      Circuit circuit, Sizes sizes, Tables tables, List<Integer> exponent, List<Lane> lanes) {
    this.circuit = circuit;
    this.sizes = sizes;
    this.tables = tables;
    this.exponent = exponent;
    this.lanes = lanes;
    onExponent =
        new Lookups(
            circuit, circuit.work("window", sizes.exponentWindow()), lanes.get(0).adders.carries());
    powers =
        new LaneTable(
            circuit,
            lanes,
            tables.powers,
            tables.powersPerPrime(),
            2 * sizes.residueWindow(),
            sizes.primeBits());
    products =
        new LaneTable(
            circuit,
            lanes,
            tables.products,
            tables.productsPerPrime(),
            2 * sizes.residueWindow(),
            sizes.primeBits());
    shares =
        new LaneTable(
            circuit,
            lanes,
            tables.shares,
            tables.sharesPerPrime(),
            sizes.outputWindow(),
            sizes.keptBits());
    pass = circuit.slot();
  }

  Expr range() {
    return Expr.entry(new Expr.Data(tables.range), Expr.ZERO, 0);
  }

  /**
   * Makes every other accumulator's value cancel in the sum of all, which alone then tells
   * anything.
   */
  void shareMask() {
    Lane first = lanes.get(0);
    for (Lane other : lanes.subList(1, lanes.size())) {
      circuit.inverted(
          () ->
              first.adders.addModulo(
                  Adders.NONE, other.accumulator, first.accumulator, range(), first.flag));
    }
  }

  void write(int passes) {
    List<Integer> vents =
        IntStream.generate(circuit::slot).limit(sizes.exponentWindows()).boxed().toList();
    Circuit.Block sums = logarithmSums(vents);
    Circuit.Block reduce =
        circuit.define("reduce the logarithm", () -> circuit.together(lanes, this::reduce));
    Circuit.Block residue = circuit.define("add a residue", this::addResidue);
    circuit.repeat(
        passes,
        () -> {
          for (Lane lane : lanes) {
            circuit.assign(
                lane.index,
                Values.plus(Values.times(new Expr.Slot(pass), lanes.size()), lane.number));
            circuit.assign(
                lane.prime, Expr.entry(new Expr.Data(tables.moduli), new Expr.Slot(lane.index), 0));
          }
          sums.call();
          circuit.within(reduce::call, residue::call);
          circuit.assign(pass, Values.plus(new Expr.Slot(pass), 1));
        });
    sums.call();
    Circuit.Block phaseUp =
        circuit.define("phase up the exponent", 1, signs -> onExponent.phaseUp(signs.get(0)));
    eachExponentWindow(window -> phaseUp.call(new Expr.Slot(vents.get(window))));
  }

  /** Takes each lane's sum from its previous prime's logarithms to its present one's. */
  private Circuit.Block logarithmSums(List<Integer> vents) {
    List<Integer> word =
        lanes.stream().flatMap(lane -> lane.word.subList(0, sizes.sumBits()).stream()).toList();
    int signs = circuit.slot();
    Circuit.Block step =
        circuit.define(
            "add logarithms",
            1,
            first -> {
              onExponent.lookUp(tables.logarithms, first.get(0), word);
              circuit.together(
                  lanes,
                  lane ->
                      lane.adders.add(
                          Adders.NONE,
                          lane.word.subList(0, sizes.sumBits()),
                          lane.sum,
                          Adders.NONE));
              circuit.assign(
                  signs,
                  onExponent.vent(circuit.measureInX(word), tables.logarithms, first.get(0)));
            });
    return circuit.define(
        "sum the logarithms",
        () ->
            eachExponentWindow(
                window -> {
                  step.call(
                      Values.plus(
                          Values.times(
                              new Expr.Slot(pass), tables.logarithmPlace(sizes.exponentWindows())),
                          tables.logarithmPlace(window)));
                  circuit.assign(
                      vents.get(window),
                      Values.xor(new Expr.Slot(vents.get(window)), new Expr.Slot(signs)));
                }));
  }

  private void eachExponentWindow(IntConsumer action) {
    for (int window = 0; window < sizes.exponentWindows(); window++) {
      int own = window;
      circuit.within(
          () ->
              circuit.each(
                  Gate.CX,
                  Circuit.window(exponent, own, sizes.exponentWindow()),
                  onExponent.address()),
          () -> action.accept(own));
    }
  }

  /**
   * Long division by the prime less 1. The remainder ends in the low bits, and the quotient stays
   * above it.
   */
  private void reduce(Lane lane) {
    Expr divisor = Values.plus(new Expr.Slot(lane.prime), -1);
    for (int top = sizes.sumBits() - 1; top >= sizes.primeBits(); top--) {
      List<Integer> part = lane.sum.subList(top - sizes.primeBits(), top);
      List<Integer> borrow = List.of(lane.sum.get(top));
      lane.adders.subtract(Adders.NONE, divisor, part, borrow);
      lane.adders.add(borrow, divisor, part, Adders.NONE);
    }
  }

  private void addResidue() {
    Circuit.Block subtract =
        products.subtraction(lane -> lane.spare, lane -> new Expr.Slot(lane.prime));
    Circuit.Block mend = products.mend(lane -> lane.spare);
    Runnable lowWindows =
        () ->
            circuit.together(
                lanes,
                lane ->
                    circuit.each(
                        Gate.CX,
                        Circuit.window(logarithm(lane), 0, 2 * sizes.residueWindow()),
                        lane.address));
    circuit.within(lowWindows, () -> powers.lookUp(0));
    circuit.together(lanes, lane -> lane.adders.move(powers.word(lane), lane.residue));
    Deque<Runnable> undoings = new ArrayDeque<>();
    for (int window = 2; window < sizes.residueWindows(); window++) {
      undoings.push(multiply(window, subtract, mend));
    }
    accumulate();
    undoings.forEach(Runnable::run);
    circuit.within(
        lowWindows,
        () ->
            circuit.together(
                lanes,
                lane -> {
                  circuit.assign(
                      lane.place, Values.times(new Expr.Slot(lane.index), tables.powersPerPrime()));
                  powers.vent(lane, lane.residue, new Expr.Slot(lane.place));
                  powers.phaseUp(lane);
                }));
  }

  private List<Integer> logarithm(Lane lane) {
    return lane.sum.subList(0, sizes.primeBits());
  }

  /**
   * Multiplies the residue by the root to the power of one window of the logarithm. The old residue
   * is measured away, and the returned undoing, which has to make it again anyway, pays that sign.
   */
  private Runnable multiply(int window, Circuit.Block subtract, Circuit.Block mend) {
    List<Debt> debts = new ArrayList<>();
    for (int part = 0; part < sizes.residueWindows(); part++) {
      long place = tables.productPlace(window, part, false, true);
      addressed(
          window,
          part,
          () -> {
            products.lookUp(place);
            subtract.call();
          });
      debts.add(
          new Debt(
              lanes.stream().map(lane -> taken(lane.vents)).toList(),
              lanes.stream().map(lane -> taken(lane.outcome)).toList()));
    }
    List<Expr> measured = lanes.stream().map(lane -> circuit.measureInX(lane.residue)).toList();
    circuit.together(lanes, lane -> lane.adders.move(lane.spare, lane.residue));
    return () -> {
      for (int part = 0; part < sizes.residueWindows(); part++) {
        subtractAndMend(window, part, true, subtract, mend);
      }
      circuit.together(
          lanes,
          lane -> {
            IntStream.range(0, sizes.primeBits())
                .forEach(
                    bit ->
                        circuit.when(
                            Values.bit(measured.get(lane.number), bit),
                            Gate.Z,
                            List.of(lane.spare.get(bit))));
            // These three layers exchange the two registers.
            circuit.each(Gate.CX, lane.residue, lane.spare);
            lane.adders.move(lane.spare, lane.residue);
          });
      for (int part = sizes.residueWindows() - 1; part >= 0; part--) {
        for (Lane lane : lanes) {
          circuit.assign(lane.vents, new Expr.Slot(debts.get(part).vents().get(lane.number)));
          circuit.assign(lane.owed, new Expr.Slot(debts.get(part).outcomes().get(lane.number)));
        }
        subtractAndMend(window, part, false, subtract, mend);
      }
    };
  }

  /**
   * Adds the product with the inverse power to the spare register, or subtracts the plain product.
   */
  private void subtractAndMend(
      int window, int part, boolean addsInverse, Circuit.Block subtract, Circuit.Block mend) {
    addressed(
        window,
        part,
        () -> {
          products.lookUp(tables.productPlace(window, part, addsInverse, addsInverse));
          subtract.call();
          products.lookUp(tables.productPlace(window, part, addsInverse, !addsInverse));
          mend.call();
        });
  }

  private void addressed(int window, int part, Runnable action) {
    int width = sizes.residueWindow();
    circuit.within(
        () ->
            circuit.together(
                lanes,
                lane -> {
                  circuit.each(
                      Gate.CX, Circuit.window(logarithm(lane), window, width), lane.address);
                  circuit.each(
                      Gate.CX,
                      Circuit.window(lane.residue, part, width),
                      lane.address.subList(width, 2 * width));
                }),
        action);
  }

  /** Moves a slot's value to a new slot, which is returned. */
  private int taken(int slot) {
    int kept = circuit.slot();
    circuit.assign(kept, new Expr.Slot(slot));
    circuit.assign(slot, Expr.ZERO);
    return kept;
  }

  private void accumulate() {
    Circuit.Block subtract = shares.subtraction(lane -> lane.accumulator, lane -> range());
    Circuit.Block mend = shares.mend(lane -> lane.accumulator);
    IntStream.range(0, sizes.outputWindows())
        .forEach(
            window ->
                circuit.within(
                    () ->
                        circuit.together(
                            lanes,
                            lane ->
                                circuit.each(
                                    Gate.CX,
                                    Circuit.window(lane.residue, window, sizes.outputWindow()),
                                    lane.address)),
                    () -> {
                      shares.lookUp(tables.sharePlace(window, true));
                      subtract.call();
                      shares.lookUp(tables.sharePlace(window, false));
                      mend.call();
                    }));
  }
}
