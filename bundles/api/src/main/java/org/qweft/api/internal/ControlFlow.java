package org.qweft.api.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Statement;

/**
 * Branches and loops. What is known is decided now; the rest stays in the program.
 *
 * <p>A break, continue, return or end sets a hidden variable, and what follows runs only while that
 * is 0. So a jump that depends on a measurement needs no more than a branch does.
 */
public final class ControlFlow {
  /** One pass of a counted loop. It says whether it used its index. */
  public interface Pass {
    boolean run(long index);
  }

  public static final Expr CONTINUE = Expr.integer(1);
  public static final Expr BREAK = Expr.integer(2);
  public static final Expr RETURN = Expr.integer(3);
  public static final Expr END = Expr.integer(4);

  /** A loop that computes with known variables is unrolled up to this many passes. */
  private static final BigInteger MAX_UNROLLED = BigInteger.valueOf(100_000);

  private final Emitter emitter;
  private final Store jump;
  private final Passes passes;
  private int returns;
  private int ends;

  /**
   * With {@code localsEndWithPass}, nothing after a loop's pass reads a variable that was made in
   * it.
   */
  public ControlFlow(Emitter emitter, boolean localsEndWithPass) {
    this.emitter = emitter;
    passes = new Passes(emitter, localsEndWithPass);
    jump = emitter.variable();
  }

  /** What is known of the hidden variable, on which the statements of a function's body depend. */
  public Store.State state() {
    return jump.state;
  }

  public void jump(Expr kind) {
    emitter.write(jump, kind);
    returns += kind.equals(RETURN) ? 1 : 0;
    ends += kind.equals(END) ? 1 : 0;
  }

  /** Runs the action unless a jump is under way. */
  public void unlessJumping(Runnable action) {
    if (Expr.ZERO.equals(jump.state.known())) {
      action.run();
    } else {
      branch(
          Expr.of(Operator.NOT, jump.read()),
          () -> {
            emitter.set(jump, new Store.State(Expr.ZERO, true));
            action.run();
          },
          () -> {});
    }
  }

  /** Runs a function's body, where a return lands. */
  public void function(Runnable body) {
    int outerReturns = returns;
    int endsBefore = ends;
    body.run();
    returns = outerReturns;
    land(RETURN, ends == endsBefore);
  }

  private void land(Expr kind, boolean onlyKind) {
    emitter.write(
        jump,
        onlyKind
            ? Expr.ZERO
            : Expr.of(
                Operator.SELECT,
                Expr.of(Operator.EQUAL, jump.read(), kind),
                Expr.ZERO,
                jump.read()));
  }

  public void branch(Expr condition, Runnable then, Runnable otherwise) {
    if (condition instanceof Expr.Constant constant) {
      (Operator.isTrue(constant.value()) ? then : otherwise).run();
      return;
    }
    Emitter.Trial yes = emitter.attempt(then);
    Emitter.Trial no = emitter.attempt(otherwise);
    Set<Store> written = new LinkedHashSet<>(yes.states().keySet());
    written.addAll(no.states().keySet());
    for (Store store : written) {
      Store.State a = yes.states().getOrDefault(store, store.state);
      Store.State b = no.states().getOrDefault(store, store.state);
      if (a.known() != null && a.known().equals(b.known())) {
        emitter.set(store, new Store.State(a.known(), a.saved() && b.saved()));
      } else {
        emitter.save(store, a, yes.statements());
        emitter.save(store, b, no.statements());
        emitter.set(store, Store.State.UNKNOWN);
      }
    }
    if (!yes.statements().isEmpty() || !no.statements().isEmpty()) {
      emitter
          .out()
          .add(new Statement.Branch(condition, yes.statements(), no.statements(), emitter.site()));
    }
  }

  /** Runs pass i for each i below the count. */
  public void counted(Place at, BigInteger count, Pass pass) {
    int escapes = returns + ends;
    if (count.compareTo(BigInteger.ONE) <= 0 || !kept(count, pass)) {
      if (count.compareTo(MAX_UNROLLED) > 0) {
        emitter.require(at, count.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
      }
      int first = emitter.out().size();
      for (long i = 0; i < count.longValue() && !jumped(); i++) {
        long index = i;
        emitter.spend(at, 1);
        passes.outline(emitter.slots(), () -> onePass(() -> pass.run(index)));
      }
      passes.fold(first);
    }
    land(BREAK, escapes == returns + ends);
  }

  private boolean kept(BigInteger count, Pass pass) {
    AtomicInteger indexUses = new AtomicInteger();
    Runnable body = () -> onePass(() -> indexUses.addAndGet(pass.run(0) ? 1 : 0));
    Emitter.Trial first = emitter.attempt(body);
    boolean computes =
        changed(first).stream()
            .anyMatch(store -> requireNonNull(first.states().get(store)).known() != null);
    if (indexUses.get() > 0 || (computes && count.compareTo(MAX_UNROLLED) <= 0)) {
      return false;
    }
    Emitter.Trial loop =
        emitter.attempt(
            () -> {
              List<Statement> statements = steady(first, body);
              emitter.out().add(new Statement.Repeat(count, statements, emitter.site()));
            });
    if (indexUses.get() == 0) {
      emitter.keep(loop);
    }
    return indexUses.get() == 0;
  }

  public void whileTrue(Place at, Supplier<Expr> condition, Runnable body) {
    int escapes = returns + ends;
    Store again = emitter.variable();
    emitter.write(again, condition.get());
    Runnable pass =
        () -> {
          emitter.set(jump, new Store.State(Expr.ZERO, jump.state.saved()));
          onePass(body);
          branch(
              Expr.of(Operator.NOT, jump.read()),
              () -> emitter.write(again, condition.get()),
              () -> emitter.write(again, Expr.ZERO));
        };
    int start = emitter.out().size();
    for (boolean first = true; !Expr.ZERO.equals(again.read()); first = false) {
      emitter.spend(at, 1);
      int firstSlot = emitter.slots();
      Emitter.Trial trial = emitter.attempt(pass);
      if (again.state.known() == null
          || isOpen(again, trial)
          || (first && opensNextPass(again, trial, pass))) {
        emitter.forget(again);
        List<Statement> statements = steady(trial, pass);
        emitter.out().add(new Statement.While(again.read(), statements, emitter.site()));
        break;
      }
      if (changed(trial).isEmpty()) {
        throw at.error("this loop never ends");
      }
      passes.outline(firstSlot, () -> emitter.keep(trial));
    }
    passes.fold(start);
    land(BREAK, escapes == returns + ends);
  }

  private static boolean isOpen(Store again, Emitter.Trial trial) {
    return trial.states().getOrDefault(again, again.state).known() == null;
  }

  /** Where the test stands at the top of the body, an outcome shows only in the next pass. */
  private boolean opensNextPass(Store again, Emitter.Trial trial, Runnable pass) {
    return changed(trial).stream().anyMatch(store -> isOpen(store, trial))
        && isOpen(
            again,
            emitter.attempt(
                () -> {
                  emitter.keep(trial);
                  branch(again.read(), pass, () -> {});
                }));
  }

  private void onePass(Runnable body) {
    unlessJumping(body);
    if (!Expr.ZERO.equals(jump.state.known())) {
      land(CONTINUE, false);
    }
  }

  private boolean jumped() {
    return jump.state.known() != null && !Expr.ZERO.equals(jump.state.known());
  }

  /** A body that is right for every pass: whatever it changes is left to run time. */
  private List<Statement> steady(Emitter.Trial first, Runnable body) {
    Emitter.Trial trial = first;
    for (List<Store> changed = changed(trial); !changed.isEmpty(); changed = changed(trial)) {
      changed.forEach(emitter::forget);
      trial = emitter.attempt(body);
    }
    List<Statement> statements = trial.statements();
    trial
        .states()
        .forEach(
            (store, state) -> {
              if (store.state.saved()) {
                emitter.save(store, state, statements);
              }
            });
    return statements;
  }

  /** The variables that are known now, and that the trial leaves otherwise. */
  private static List<Store> changed(Emitter.Trial trial) {
    List<Store> changed = new ArrayList<>();
    trial
        .states()
        .forEach(
            (store, state) -> {
              if (store.state.known() != null && !store.state.known().equals(state.known())) {
                changed.add(store);
              }
            });
    return changed;
  }
}
