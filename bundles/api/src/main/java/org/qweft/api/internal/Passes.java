package org.qweft.api.internal;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.internal.calls.Outline;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * Keeps the text of an unrolled loop short. A long pass becomes a call, so passes that differ only
 * in their qubits share a subroutine. If the passes then come round again, they are a loop after
 * all.
 */
final class Passes {
  /** A pass of fewer statements is as short as a call of it would be. */
  private static final int LEAST_STATEMENTS = 32;

  /**
   * Fewer gates than this are quick to compile as they are, and lose nothing to a loop's barrier.
   */
  private static final int LEAST_FOLDED = 100_000;

  private final Emitter emitter;
  private final boolean localsEndWithPass;
  private final RunLengths lengths = new RunLengths();

  /** By the body, in which the slots that were made during the pass count down from -2. */
  private final Map<List<Statement>, Subroutine> known = new HashMap<>();

  /** With {@code localsEndWithPass}, nothing after a pass reads a variable that was made in it. */
  Passes(Emitter emitter, boolean localsEndWithPass) {
    this.emitter = emitter;
    this.localsEndWithPass = localsEndWithPass;
  }

  /** Runs one pass, whose own variables have the slots from {@code firstSlot} on. */
  void outline(int firstSlot, Runnable pass) {
    int first = emitter.out().size();
    pass.run();
    if (!emitter.keepsStatements() || emitter.out().size() < first + LEAST_STATEMENTS) {
      return;
    }
    List<Statement> own = emitter.out().subList(first, emitter.out().size());
    if (lengths.of(own) > RunLengths.SHORT) {
      Set<Integer> work = onlyWork(own);
      Outline outline = Outline.of(own, List.of(), work::contains);
      List<Statement> key =
          Statements.withSlots(
              outline.body(),
              slot -> localsEndWithPass && slot >= firstSlot ? firstSlot - 2 - slot : slot);
      Subroutine subroutine =
          known.computeIfAbsent(
              key, any -> new Subroutine("", outline.body(), List.of(), work.size()));
      Site site = own.get(0).site();
      own.clear();
      emitter.out().add(new Statement.Call(subroutine, outline.qubits(), site));
    }
  }

  /** The qubits that are nothing but work qubits of calls. */
  private static Set<Integer> onlyWork(List<Statement> statements) {
    Set<Integer> work = new HashSet<>();
    Set<Integer> operands = new HashSet<>();
    Statements.forEach(
        statements,
        statement -> {
          List<Integer> qubits = Statements.qubits(statement);
          int end =
              qubits.size()
                  - (statement instanceof Statement.Call call ? call.subroutine().workQubits() : 0);
          operands.addAll(qubits.subList(0, end));
          work.addAll(qubits.subList(end, qubits.size()));
        });
    work.removeAll(operands);
    return work;
  }

  /** Ends a loop whose statements begin at that place. */
  void fold(int first) {
    if (!emitter.keepsStatements() || emitter.out().size() <= first) {
      return;
    }
    List<Statement> all = emitter.out().subList(first, emitter.out().size());
    int period = lengths.of(all) < LEAST_FOLDED ? all.size() : period(all);
    int passes = all.size() / period;
    if (passes > 1) {
      Statement loop =
          new Statement.Repeat(
              BigInteger.valueOf(passes), all.subList(0, period), all.get(0).site());
      all.subList(1, passes * period).clear();
      all.set(0, loop);
    }
  }

  /** The least shift under which the statements match themselves, by Knuth, Morris and Pratt. */
  private static int period(List<Statement> all) {
    int[] border = new int[all.size()];
    for (int i = 1; i < border.length; i++) {
      int length = border[i - 1];
      while (length > 0 && !all.get(i).equals(all.get(length))) {
        length = border[length - 1];
      }
      border[i] = all.get(i).equals(all.get(length)) ? length + 1 : 0;
    }
    return border.length - border[border.length - 1];
  }
}
