package org.qweft.compiler.lower;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.program.Table;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.synthesis.RossSelinger;

/**
 * Clifford+T words for the rotations of one accuracy. A word is a list of <em>turns</em>, each so
 * many eighths, about the rotation's axis and the other in turn.
 */
public final class Words {
  /** A turn of a word that is looked up at run time has a bit for each of these. */
  private static final int HAS_T = 0;

  private static final int INVERTS = 1;
  private static final int HAS_Z = 2;
  private static final int HAS_S = 3;
  private static final int BITS = 4;

  /** Only so many turns at each end of a word can be an S, as all between have a T. */
  private static final int ENDS = 7;

  /**
   * The table's angles lie so close that they take a fifth of the accuracy, and leave the rest to
   * the words.
   */
  private static final int SPARE_BITS = 3;

  private static final double WORD_SHARE = 0.8;

  /** Synthesis takes about three T gates for each bit of accuracy, and seldom a dozen more. */
  private static final int SPARE_TURNS = 26;

  private final BiFunction<Double, Double, String> synthesise;
  private final double accuracy;
  private final int angleBits;
  private final int length;
  private final Table table;

  /** {@code synthesise} gives the letters H, S and T for an angle and an accuracy. */
  Words(BiFunction<Double, Double, String> synthesise, double accuracy) {
    this.synthesise = synthesise;
    this.accuracy = accuracy;
    int bits = Math.max(1, Math.min(Double.SIZE - 2 * SPARE_BITS, -Math.getExponent(accuracy)));
    angleBits = bits + SPARE_BITS;
    length = 3 * bits + SPARE_TURNS | 1;
    table =
        Table.onDemand(
            "words for rotations, to the accuracy " + (float) (WORD_SHARE * accuracy),
            1L << angleBits,
            this::entry);
  }

  /** Adds the rotation's gates, and returns false if the accuracy is out of reach. */
  boolean write(Op.Rotate rotate, IntSupplier newSlot, Consumer<Op> ops) {
    if (WORD_SHARE * accuracy < RossSelinger.FINEST) {
      return false;
    } else if (rotate.angle() instanceof Expr.Constant angle) {
      Operand on = rotate.on();
      for (int eighths : turns(angle.value().doubleValue(), accuracy)) {
        if (eighths != 0) {
          ops.accept(new Op.PhaseGate(on, eighths, rotate.guard(), rotate.site()));
        }
        on = on.otherAxis();
      }
    } else {
      lookUp(rotate, newSlot, ops);
    }
    return true;
  }

  /**
   * A word's H changes the axis of what follows. An odd number of them is made up for with three S
   * gates.
   */
  private List<Integer> turns(double angle, double within) {
    String letters = synthesise.apply(angle, within);
    String word =
        letters.chars().filter(letter -> letter == 'H').count() % 2 == 0
            ? letters
            : letters + "SHSHSH";
    return Arrays.stream(word.split("H", -1))
        .map(turn -> turn.chars().map(letter -> letter == 'T' ? 1 : 2).sum() % 8)
        .toList();
  }

  /**
   * The angle is known only at run time. So the gates are those of the longest word, and the
   * table's entry turns some of them on.
   */
  private void lookUp(Op.Rotate rotate, IntSupplier newSlot, Consumer<Op> ops) {
    Site site = rotate.site();
    Expr steps =
        Expr.of(Operator.MULTIPLY, rotate.angle(), Expr.real(table.size() / (2 * Math.PI)));
    Expr nearest =
        Expr.of(
            Operator.INTEGER,
            Expr.of(Operator.FLOOR, Expr.of(Operator.ADD, steps, Expr.real(0.5))));
    Expr entry =
        new Expr.Entry(
            new Expr.Data(table), Expr.of(Operator.UNSIGNED, nearest, Expr.integer(angleBits)), 0);
    int word = newSlot.getAsInt();
    ops.accept(
        new Op.Assign(
            word,
            rotate.guard() == Step.ALWAYS
                ? entry
                : Expr.of(Operator.SELECT, Bits.of(rotate.guard()), entry, Expr.ZERO),
            site));
    Operand on = rotate.on();
    for (int turn = 0; turn < length; turn++) {
      int first = BITS * turn;
      IntUnaryOperator guard =
          bit -> {
            int slot = newSlot.getAsInt();
            ops.accept(
                new Op.Assign(
                    slot,
                    Expr.of(Operator.BIT, Bits.of(word), Expr.integer((long) first + bit)),
                    site));
            return slot;
          };
      Op flip = new Op.PhaseGate(on.otherAxis(), 4, guard.applyAsInt(INVERTS), site);
      Stream.of(
              flip,
              new Op.PhaseGate(on, 1, guard.applyAsInt(HAS_T), site),
              flip,
              new Op.PhaseGate(on, 4, guard.applyAsInt(HAS_Z), site))
          .forEach(ops);
      if (isEnd(turn)) {
        ops.accept(new Op.PhaseGate(on, 2, guard.applyAsInt(HAS_S), site));
      }
      on = on.otherAxis();
    }
  }

  private boolean isEnd(int turn) {
    return turn < ENDS || turn >= length - ENDS;
  }

  /** The word's last turns come last, after an even number of turns that do nothing. */
  private BigInteger entry(long place) {
    List<Integer> turns = turns(2 * Math.PI * (double) place / table.size(), WORD_SHARE * accuracy);
    BigInteger entry = BigInteger.ZERO;
    for (int i = 0; i < turns.size(); i++) {
      int turn = i < turns.size() - ENDS ? i : i + length - turns.size();
      int eighths = turns.get(i);
      if (turns.size() > length || (eighths % 4 == 2 && !isEnd(turn))) {
        throw new ArithmeticException(
            "the word for the angle at place " + place + " does not fit its " + length + " turns");
      }
      int bits =
          (eighths % 2) << HAS_T
              | (eighths % 4 == 3 ? 1 : 0) << INVERTS
              | (eighths % 4 == 2 ? 1 : 0) << HAS_S
              | (eighths >= 3 && eighths <= 6 ? 1 : 0) << HAS_Z;
      entry = entry.or(BigInteger.valueOf(bits).shiftLeft(BITS * turn));
    }
    return entry;
  }
}
