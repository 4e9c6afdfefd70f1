package org.qweft.estimator.service;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.estimator.calls.Inlining;
import org.qweft.estimator.calls.SideBySide;
import org.qweft.estimator.rewrite.Rewrites;
import org.qweft.estimator.search.Input;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** A program as it was written and as it may be rewritten. */
final class Forms {

  private final Program program;
  private final int inlining;
  private final ProgramForm written;

  /** The written form, and any in which calls run side by side. */
  private @Nullable List<ProgramForm> plain;

  private @Nullable List<Input> rewritten;

  Forms(Program program, int inlining) {
    this.program = program;
    this.inlining = inlining;
    written = new ProgramForm(Inlining.of(program, inlining), program);
  }

  /** Those of the program as it was written. */
  LogicalCounts counts(Goal goal) {
    return written.counts(goal);
  }

  /** A strategy that the user names gets the program as it was written. */
  List<Input> under(Goal goal) {
    String wanted = goal.settings().get(Options.REWRITES);
    boolean isNamed = !goal.settings().get(Options.STRATEGY).equals("auto");
    if (isNamed && !wanted.equals("always")) {
      return List.of(written);
    }
    List<Input> others = wanted.equals("never") ? List.of() : rewritten();
    // Fewer qubits at the price of slower adders are worth a second long search only where atoms
    // matter most.
    if (wanted.equals("auto")
        && written.isHuge()
        && goal.objective().timeWeight() >= 1
        && !goal.limits().any()
        && !goal.frontier()) {
      others = others.stream().filter(own -> !own.notes().contains(Rewrites.IN_PLACE)).toList();
    }
    return wanted.equals("always") && !others.isEmpty()
        ? others
        : Stream.concat(plain().stream(), others.stream()).toList();
  }

  private synchronized List<ProgramForm> plain() {
    if (plain == null) {
      plain =
          Stream.concat(
                  Stream.of(written),
                  SideBySide.of(program)
                      .map(own -> new ProgramForm(Inlining.of(own, inlining), program))
                      .stream())
              .toList();
    }
    return plain;
  }

  private synchronized List<Input> rewritten() {
    if (rewritten == null) {
      rewritten =
          plain().stream()
              .flatMap(form -> Rewrites.of(form.program()).stream())
              .<Input>map(own -> new ProgramForm(own, program))
              .toList();
    }
    return rewritten;
  }
}
