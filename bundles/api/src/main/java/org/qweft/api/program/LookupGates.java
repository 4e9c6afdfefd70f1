package org.qweft.api.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The gates of a lookup and of its undoing. The table only decides which Clifford gates run. An
 * address beyond the table's last entry gives some other word, which the undoing cannot mend.
 *
 * <p>Both go by products of the address's bits (Gidney, arXiv:2505.15917). Under a control, the
 * undoing visits the addresses in turn (Babbush et al., arXiv:1805.03662).
 *
 * <p>A <em>signal</em> is a list with the qubit that says whether some gates apply. It is empty
 * where they always do.
 */
final class LookupGates {
  private final Body body;
  private final Primitives.Shape shape;
  private final List<Integer> control;
  private final List<Integer> address;
  private final List<Integer> word;
  private final Expr table;
  private final Expr first;

  LookupGates(
      Body body,
      Primitives.Shape shape,
      List<Integer> control,
      List<Integer> operands,
      List<Expr> arguments) {
    this.body = body;
    this.shape = shape;
    this.control = control;
    address = operands.subList(0, shape.addressBits());
    word = operands.subList(address.size(), operands.size());
    table = arguments.get(0);
    first = arguments.get(1);
  }

  /**
   * N entries take N - 1 ANDs under a control, and 2^w entries take 2^w - w - 1 without. The rows
   * for the lowest address bits have their signals at the same time, so that their CNOTs can run
   * side by side.
   */
  void lookUp() {
    int low = Primitives.rowBits(address.size(), word.size());
    withProducts(
        control,
        address.subList(0, low),
        shape.entries(),
        lows ->
            eachProduct(
                control,
                0,
                low,
                address.size(),
                (signal, high) -> rows(high == 0 ? List.of() : signal, lows, high)));
  }

  /**
   * The rows from that one on, each under the product of the signal and one of the low products.
   */
  private void rows(List<Integer> signal, List<List<Integer>> lows, int firstRow) {
    List<List<Integer>> factors =
        lows.subList(0, Math.min(lows.size(), shape.entries() - firstRow)).stream()
            .map(
                own ->
                    own.equals(control) && !signal.isEmpty()
                        ? signal
                        : Stream.concat(signal.stream(), own.stream()).toList())
            .toList();
    List<List<Integer>> signals = new ArrayList<>();
    factors.forEach(
        own -> signals.add(own.size() < 2 ? own : List.of(body.and(own.get(0), own.get(1)))));
    IntStream.range(0, signals.size())
        .forEach(row -> body.xor(signals.get(row), coefficient(firstRow + row), word));
    for (int row = signals.size() - 1; row >= 0; row--) {
      if (factors.get(row).size() == 2) {
        body.unand(factors.get(row).get(0), factors.get(row).get(1), signals.get(row).get(0));
      }
    }
  }

  /**
   * Measures the word in X. With the outcomes r, each address then has the sign of the parity of r
   * AND its entry, which CZs between two sets of about sqrt(N) signals take off again.
   */
  void undo(IntSupplier slots) {
    List<Expr> bits = new ArrayList<>();
    for (int qubit : word) {
      int slot = slots.getAsInt();
      bits.add(new Expr.Slot(slot));
      body.apply(Gate.H, qubit);
      body.statements.add(new Statement.Measure(qubit, slot, body.site));
      body.when(new Expr.Slot(slot), Gate.X, List.of(qubit));
    }
    int packed = slots.getAsInt();
    body.statements.add(new Statement.Assign(packed, Expr.of(Operator.PACK, bits), body.site));
    Expr outcomes = new Expr.Slot(packed);
    int low = shape.oneHotBits() < 0 ? address.size() / 2 : shape.oneHotBits();
    if (control.isEmpty() && shape.oneHotBits() < 0) {
      mendByProducts(outcomes, low);
    } else {
      mendByAddresses(outcomes, low);
    }
  }

  private void mendByProducts(Expr outcomes, int low) {
    withProducts(
        List.of(),
        address.subList(0, low),
        Integer.MAX_VALUE,
        lows ->
            withProducts(
                List.of(),
                address.subList(low, address.size()),
                Integer.MAX_VALUE,
                highs -> {
                  for (int bits = 0; bits < shape.entries(); bits++) {
                    sign(
                        outcomes,
                        coefficient(bits),
                        lows.get(bits % lows.size()),
                        highs.get(bits / lows.size()));
                  }
                }));
  }

  /** Berry et al., arXiv:1902.02134, appendix C. */
  private void mendByAddresses(Expr outcomes, int low) {
    int start = body.statements.size();
    List<List<Integer>> oneHot = oneHot(address.subList(0, low));
    List<Statement> making = List.copyOf(body.statements.subList(start, body.statements.size()));
    eachAddress(
        control,
        address.subList(low, address.size()),
        0,
        ((shape.entries() - 1) >> low) + 1,
        (signal, high) -> {
          for (int place = high << low;
              place < Math.min(shape.entries(), (high + 1) << low);
              place++) {
            sign(outcomes, entry(place), signal, oneHot.get(place % oneHot.size()));
          }
        });
    for (int i = making.size() - 1; i >= 0; i--) {
      Statement.Apply gate = (Statement.Apply) making.get(i);
      body.statements.add(new Statement.Apply(gate.gate().inverse(), gate.qubits(), body.site));
    }
  }

  /** A sign on the branches where both signals are on. */
  private void sign(Expr outcomes, Expr value, List<Integer> a, List<Integer> b) {
    List<Integer> both = Stream.concat(a.stream(), b.stream()).toList();
    Expr ones = Expr.of(Operator.POPCOUNT, Expr.of(Operator.AND, outcomes, value));
    body.when(
        Expr.of(Operator.BIT, ones, Expr.ZERO),
        List.of(Gate.MINUS, Gate.Z, Gate.CZ).get(both.size()),
        both);
  }

  /** Makes a signal for each value of the bits, in 2^n - 2 ANDs. */
  private List<List<Integer>> oneHot(List<Integer> bits) {
    List<List<Integer>> signals = new ArrayList<>(List.of(List.of()));
    for (int bit : bits) {
      if (signals.size() == 1) {
        int off = body.work.borrow();
        body.apply(Gate.X, off);
        int on = body.work.borrow();
        body.apply(Gate.CX, bit, on);
        body.apply(Gate.CX, on, off);
        signals = new ArrayList<>(List.of(List.of(off), List.of(on)));
      } else {
        for (List<Integer> signal : List.copyOf(signals)) {
          int on = body.and(signal.get(0), bit);
          body.apply(Gate.CX, on, signal.get(0));
          signals.add(List.of(on));
        }
      }
    }
    return signals;
  }

  /**
   * Runs the action on the product of the root and each set of the bits, by the set as a mask, for
   * the masks below {@code end}.
   */
  private void withProducts(
      List<Integer> root, List<Integer> bits, int end, Consumer<List<List<Integer>>> action) {
    List<List<Integer>> products = new ArrayList<>(List.of(root));
    Deque<List<Integer>> ands = new ArrayDeque<>();
    for (int bit : bits) {
      for (List<Integer> signal :
          products.stream().limit(Math.max(0, end - products.size())).toList()) {
        if (!signal.isEmpty()) {
          ands.push(List.of(signal.get(0), bit, body.and(signal.get(0), bit)));
        }
        products.add(List.of(signal.isEmpty() ? bit : ands.element().get(2)));
      }
    }
    action.accept(products);
    ands.forEach(and -> body.unand(and.get(0), and.get(1), and.get(2)));
  }

  /**
   * Visits the set of address bits, and each that adds to it some of the bits from {@code low} to
   * below {@code end}.
   */
  private void eachProduct(
      List<Integer> signal, int bits, int low, int end, BiConsumer<List<Integer>, Integer> visit) {
    visit.accept(signal, bits);
    for (int i = low; i < end && bits + (1 << i) < shape.entries(); i++) {
      int bit = address.get(i);
      int product = signal.isEmpty() ? bit : body.and(signal.get(0), bit);
      eachProduct(List.of(product), bits + (1 << i), low, i, visit);
      signal.forEach(parent -> body.unand(parent, bit, product));
    }
  }

  /**
   * Unary iteration: visits the values of the bits from {@code from} on, while below {@code end}.
   */
  private void eachAddress(
      List<Integer> signal,
      List<Integer> bits,
      int from,
      int end,
      BiConsumer<List<Integer>, Integer> visit) {
    if (bits.isEmpty()) {
      visit.accept(signal, from);
      return;
    }
    List<Integer> rest = bits.subList(0, bits.size() - 1);
    int top = bits.get(rest.size());
    int middle = from + (1 << rest.size());
    if (middle >= end) {
      eachAddress(signal, rest, from, end, visit);
      return;
    }
    body.apply(Gate.X, top);
    int branch = signal.isEmpty() ? top : body.and(signal.get(0), top);
    if (!signal.isEmpty()) {
      body.apply(Gate.X, top);
    }
    eachAddress(List.of(branch), rest, from, end, visit);
    body.gates().controlledBy(signal).x(branch);
    eachAddress(List.of(branch), rest, middle, end, visit);
    signal.forEach(parent -> body.unand(parent, top, branch));
  }

  private Expr entry(int place) {
    return Expr.entry(table, Expr.of(Operator.ADD, first, Expr.integer(place)), 0);
  }

  private Expr coefficient(int bits) {
    return Expr.entry(table, first, bits);
  }
}
