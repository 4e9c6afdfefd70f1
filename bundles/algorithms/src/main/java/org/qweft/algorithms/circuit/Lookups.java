package org.qweft.algorithms.circuit;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Primitive;
import org.qweft.api.program.Primitives;
import org.qweft.api.program.Table;

/**
 * Table lookups, and the phaseups that take their signs off again.
 *
 * <p>A word is cleared by measuring it in X, which is called a <em>vent</em>. Each address is then
 * left with a sign, the parity of its entry AND the outcomes. A <em>phaseup</em> applies such a
 * table of signs in about 2 sqrt(N) ANDs (Gidney, arXiv:2505.15917).
 */
public record Lookups(Circuit circuit, List<Integer> address, List<Integer> work) {
  /** A lookup with more CNOTs than this is a tree of calls, so that its text stays short. */
  private static final int MOST_CNOTS = 8192;

  /** A phaseup on more address bits than this visits the values of the upper half in turn. */
  public static final int MOST_PRODUCT_BITS = 10;

  /** Enough for the signals of the rows that a lookup runs together, and for their factors. */
  private static final int ROW_QUBITS = 26;

  /** The rows for so many of the lowest address bits run together. */
  private static final int ROW_BITS = 4;

  /** A table of signs, in the form of {@link Table#coefficient}. */
  public interface Signs {
    /**
     * The XOR of the signs at {@code first + a}, for every a whose bits lie within {@code bits}.
     */
    Expr coefficient(Expr first, int bits);
  }

  /** The work qubits that a lookup and a phaseup on so many address bits need. */
  public static int workQubits(int bits) {
    int low = bits / 2;
    return Math.max(
        signalQubits(bits),
        products(low) + (bits > MOST_PRODUCT_BITS ? bits - low : products(bits - low)));
  }

  /** Those that the lookup alone needs. */
  public static int signalQubits(int bits) {
    return bits > ROW_BITS ? bits + ROW_QUBITS : products(bits);
  }

  /** The products of two or more of so many bits, which is also the ANDs of a lookup. */
  public static int products(int bits) {
    return (1 << bits) - bits - 1;
  }

  /** Flips the word's bits that are set in the entry at {@code first} plus the address. */
  public void lookUp(Table table, Expr first, List<Integer> word) {
    if (address.size() <= ROW_BITS || (long) word.size() << address.size() <= MOST_CNOTS) {
      circuit.primitive(
          new Primitives.Shape(Primitive.LOOKUP, false, word.size(), 1 << address.size(), -1),
          Circuit.joined(address, word),
          work,
          new Expr.Data(table),
          first);
      return;
    }
    List<Integer> signals = work.subList(products(ROW_BITS), ROW_QUBITS);
    withProducts(
        address.subList(0, ROW_BITS),
        work,
        lows ->
            eachHighValue(
                    table.name(),
                    ROW_BITS,
                    work.subList(ROW_QUBITS, work.size()),
                    (signal, place) ->
                        circuit.within(
                            () ->
                                IntStream.range(1, lows.size())
                                    .forEach(
                                        row ->
                                            circuit.apply(
                                                Gate.AND,
                                                signal,
                                                lows.get(row).get(0),
                                                signals.get(row - 1))),
                            () ->
                                IntStream.range(0, lows.size())
                                    .forEach(
                                        row ->
                                            circuit.load(
                                                List.of(row == 0 ? signal : signals.get(row - 1)),
                                                Expr.entry(new Expr.Data(table), place, row),
                                                word))))
                .call(first));
  }

  /**
   * The signs that a vent with these outcomes leaves, as a number with a bit for each coefficient.
   */
  public Expr vent(Expr outcomes, Table table, Expr first) {
    return Expr.of(
        Operator.PACK,
        IntStream.range(0, 1 << address.size())
            .mapToObj(
                bits -> Values.parity(outcomes, Expr.entry(new Expr.Data(table), first, bits)))
            .toList());
  }

  /**
   * Applies the XOR of some results of {@link #vent}, on at most {@link #MOST_PRODUCT_BITS} bits.
   */
  public void phaseUp(Expr vents) {
    phaseUp((first, bits) -> Values.bit(vents, bits));
  }

  public void phaseUp(Signs signs) {
    int low = address.size() / 2;
    List<Integer> rest = work.subList(products(low), work.size());
    withProducts(
        address.subList(0, low),
        work,
        lows -> {
          if (address.size() > MOST_PRODUCT_BITS) {
            eachHighValue(
                    "signs",
                    low,
                    rest,
                    (signal, first) ->
                        signs(lows, List.of(signal), bits -> signs.coefficient(first, bits)))
                .call(Expr.ZERO);
          } else {
            withProducts(
                address.subList(low, address.size()),
                rest,
                highs ->
                    IntStream.range(0, highs.size())
                        .forEach(
                            high ->
                                signs(
                                    lows,
                                    highs.get(high),
                                    bits -> signs.coefficient(Expr.ZERO, high << low | bits))));
          }
        });
  }

  private void signs(List<List<Integer>> lows, List<Integer> high, IntFunction<Expr> coefficient) {
    for (int bits = 0; bits < lows.size(); bits++) {
      List<Integer> both = Circuit.joined(high, lows.get(bits));
      circuit.when(
          coefficient.apply(bits), List.of(Gate.MINUS, Gate.Z, Gate.CZ).get(both.size()), both);
    }
  }

  /**
   * Runs the action on the product of each set of the bits, by the set as a mask. The empty one has
   * no qubit.
   */
  private void withProducts(
      List<Integer> bits, List<Integer> free, Consumer<List<List<Integer>>> action) {
    List<List<Integer>> products = new ArrayList<>(List.of(List.of()));
    Iterator<Integer> fresh = free.iterator();
    circuit.within(
        () -> {
          for (int bit : bits) {
            for (List<Integer> smaller : List.copyOf(products)) {
              int product = smaller.isEmpty() ? bit : fresh.next();
              smaller.forEach(qubit -> circuit.apply(Gate.AND, qubit, bit, product));
              products.add(List.of(product));
            }
          }
        },
        () -> action.accept(products));
  }

  /**
   * Unary iteration over the address bits from {@code low} up, as one subroutine for each bit. The
   * visitor gets a qubit that is 1 for one of their values, and the argument plus that value.
   */
  private Circuit.Block eachHighValue(
      String name, int low, List<Integer> free, BiConsumer<Integer, Expr> visitor) {
    int top = address.get(address.size() - 1);
    // The signal at a place says whether the address bits above that place have the value in hand.
    List<Integer> signals = Circuit.joined(free.subList(0, address.size() - low - 1), List.of(top));
    Circuit.Block inner =
        circuit.define(
            name + " " + (1 << low), 1, first -> visitor.accept(signals.get(0), first.get(0)));
    for (int bit = low; bit < address.size(); bit++) {
      Circuit.Block half = inner;
      int own = bit;
      inner =
          circuit.define(
              name + " " + (2 << bit),
              1,
              first -> {
                int signal = signals.get(own - low);
                List<Integer> parent =
                    signals.subList(own - low + 1, Math.min(signals.size(), own - low + 2));
                circuit.apply(Gate.X, address.get(own));
                for (int qubit : parent) {
                  circuit.apply(Gate.AND, qubit, address.get(own), signal);
                  circuit.apply(Gate.X, address.get(own));
                }
                half.call(first.get(0));
                circuit.when(
                    Expr.ONE,
                    parent.isEmpty() ? Gate.X : Gate.CX,
                    Circuit.joined(parent, List.of(signal)));
                half.call(Values.plus(first.get(0), 1L << own));
                parent.forEach(qubit -> circuit.apply(Gate.UNAND, qubit, address.get(own), signal));
              });
    }
    return inner;
  }
}
