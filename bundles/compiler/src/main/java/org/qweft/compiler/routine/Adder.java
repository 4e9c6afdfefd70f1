package org.qweft.compiler.routine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.gadget.Router;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.lower.LayerWriter;

/**
 * The paper's parallel Gidney adder, k bits at a time. Every carry starts out in +, as a guess, so
 * all the ANDs run at once. One measurement for each bit then tells whether the next guess was
 * right, and one more undoes the carry.
 */
final class Adder {
  private final StepWriter out;
  private final LayerWriter writer;
  private final ProductMeasurements products;
  private final List<Operand> a;
  private final List<Operand> b;
  private final List<Operand> carryOut;
  private final Site site;
  private final int k;
  private final int carries;
  private final List<Integer> carryBlocks = new ArrayList<>();

  /** The operands are the qubits' Zs, and {@code carryOut} has one or none. */
  Adder(
      StepWriter out,
      LayerWriter writer,
      List<Operand> a,
      List<Operand> b,
      List<Operand> carryOut,
      Site site) {
    this.out = out;
    this.writer = writer;
    this.a = a;
    this.b = b;
    this.carryOut = carryOut;
    this.site = site;
    products = new ProductMeasurements(out);
    k = out.side * out.side;
    carries = a.size() + carryOut.size();
  }

  void write(List<Operand> carryIn) {
    carryBlocks.add(fresh(Basis.X, Math.min(k, carries)));
    out.frame(carry(0).otherAxis(), Bits.of(products.single(carry(0), Step.ALWAYS, site)), site);
    copy(carryIn, i -> carry(0));
    for (int first = 0; first < carries; first += k) {
      if (first + 1 < carries) {
        findCarries(first);
      }
      int start = first;
      copy(chunk(a, first), i -> carry(start + i));
      copy(
          IntStream.range(0, chunk(b, first).size()).mapToObj(i -> carry(start + i)).toList(),
          i -> b.get(start + i));
    }
    carryOut.forEach(target -> copy(List.of(carry(a.size())), i -> target));
    Expr owed = Expr.ZERO;
    for (int first = (carries - 1) / k * k; first >= 0; first -= k) {
      owed = undoCarries(first, owed);
    }
    for (Operand qubit : carryIn) {
      out.frame(qubit, owed, site);
    }
  }

  /**
   * With the guess c, the check block gets c + (a + c)(b + c) and the next guess. That is the next
   * guess's error if this one is right, and else off by a + b.
   */
  private void findCarries(int first) {
    int held = Math.min(k, carries - first);
    int ands = Math.min(k, carries - 1 - first);
    if (first + k < carries) {
      carryBlocks.add(fresh(Basis.X, Math.min(k, carries - first - k)));
    }
    int left = copied(chunk(a, first));
    int right = copied(chunk(b, first));
    int check = fresh(Basis.Z, held);
    Stream.of(left, right, check)
        .forEach(block -> out.add(new Step.Cnot(carry(first).block(), block, site)));
    writer.magic.ccz(
        IntStream.range(0, ands)
            .mapToObj(
                i ->
                    new Op.ControlledPauli(
                        List.of(z(left, i), z(right, i), z(check, i).otherAxis()),
                        Step.ALWAYS,
                        site))
            .toList());
    out.add(new Step.Cnot(left, right, site));
    copy(IntStream.range(0, ands).mapToObj(i -> carry(first + i + 1)).toList(), i -> z(check, i));
    List<Expr> wrong = new ArrayList<>(List.of(Expr.ZERO));
    IntStream.range(0, ands).forEach(i -> wrong.add(measure(z(check, i), right, wrong.get(i))));
    erase(
        check,
        held,
        (i, bit) ->
            out.frame(
                i < ands ? z(right, i) : carry(first + i),
                i < ands ? Bits.and(wrong.get(i), bit) : bit,
                site));
    erase(
        right,
        chunk(a, first).size(),
        (i, bit) ->
            Stream.of(a, b).forEach(register -> out.frame(register.get(first + i), bit, site)));
    erase(
        left,
        held,
        (i, bit) -> {
          out.frame(carry(first + i), bit, site);
          if (first + i < a.size()) {
            out.frame(a.get(first + i), bit, site);
          }
        });
    IntStream.rangeClosed(1, ands)
        .forEach(i -> out.frame(carry(first + i).otherAxis(), wrong.get(i), site));
  }

  /**
   * The block holds a + c. Measuring a cell in X leaves a phase on its carry, which is c + (a +
   * c)(sum + a) of the bit below. Returns whether the lowest carry is left with one.
   */
  private Expr undoCarries(int first, Expr owedAbove) {
    int held = Math.min(k, carries - first);
    int bits = chunk(a, first).size();
    int block = carry(first).block();
    int right = copied(chunk(a, first));
    copy(chunk(b, first), i -> z(right, i));
    new Router(out).hadamard(block, cells(held), site);
    Expr[] owed = new Expr[held + 1];
    owed[held] = owedAbove;
    for (int i = held - 1; i >= 0; i--) {
      Expr outcome = measure(z(block, i), right, owed[i + 1]);
      owed[i] = Bits.of(out.guard(Bits.xor(owed[i + 1], outcome), site));
      if (i < bits) {
        out.frame(a.get(first + i), outcome, site);
      }
    }
    erase(block, bits, (i, bit) -> out.frame(z(right, i), Bits.and(owed[i + 1], bit), site));
    erase(
        right,
        bits,
        (i, bit) ->
            Stream.of(a, b).forEach(register -> out.frame(register.get(first + i), bit, site)));
    return owed[0];
  }

  /**
   * Measures the cell, together with the same cell of another block if the condition holds. Both
   * ancillas can be made ahead.
   */
  private Expr measure(Operand cell, int other, Expr condition) {
    if (condition.equals(Expr.ZERO)) {
      return Bits.of(products.single(cell, Step.ALWAYS, site));
    }
    int together = products.pair(cell, other, cell.cell(), out.guard(condition, site), site);
    int alone = products.single(cell, out.guard(Bits.not(condition), site), site);
    return Bits.of(out.guard(Bits.xor(Bits.of(together), Bits.of(alone)), site));
  }

  /** Reads a work block out in X, and lets the caller mend the phase that each outcome leaves. */
  private void erase(int block, int count, BiConsumer<Integer, Expr> mend) {
    int read = out.measure(block, Basis.X, cells(count), site);
    IntStream.range(0, count).forEach(i -> mend.accept(i, Bits.of(read + i)));
    out.giveBack(block);
  }

  private int copied(List<Operand> bits) {
    int block = fresh(Basis.Z, bits.size());
    copy(bits, i -> z(block, i));
    return block;
  }

  private void copy(List<Operand> controls, IntFunction<Operand> target) {
    writer.couplings.writeAll(
        IntStream.range(0, controls.size())
            .mapToObj(
                i ->
                    new Op.ControlledPauli(
                        List.of(controls.get(i), target.apply(i).otherAxis()), Step.ALWAYS, site))
            .toList());
  }

  private int fresh(Basis basis, int occupied) {
    int block = out.borrow();
    out.occupy(block, occupied);
    out.add(new Step.Prepare(block, basis, site));
    return block;
  }

  private List<Operand> chunk(List<Operand> register, int first) {
    return register.subList(first, Math.min(register.size(), first + k));
  }

  private Operand carry(int bit) {
    return z(carryBlocks.get(bit / k), bit % k);
  }

  private Operand z(int block, int place) {
    return new Operand(block, new Cell(place / out.side, place % out.side), Basis.Z);
  }

  private List<Cell> cells(int count) {
    return IntStream.range(0, count).mapToObj(place -> z(0, place).cell()).toList();
  }
}
