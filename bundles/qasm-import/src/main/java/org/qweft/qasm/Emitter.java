package org.qweft.qasm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/** Collects statements, and tracks which classical values are known where they are added. */
final class Emitter {
  /** Statements that were emitted aside, with the state that each variable they wrote ends in. */
  record Trial(List<Statement> statements, Map<Store, Store.State> states) {}

  private record Journal(int firstInnerSlot, Map<Store, Store.State> before) {}

  final Set<String> notes = new LinkedHashSet<>();
  private final Deque<Journal> journals = new ArrayDeque<>();
  private final int maxSteps;
  private List<Statement> out = new ArrayList<>();
  private Site site = Site.NONE;
  private int slots;
  private long steps;

  Emitter(int maxSteps) {
    this.maxSteps = maxSteps;
  }

  List<Statement> out() {
    return out;
  }

  Site site() {
    return site;
  }

  void moveTo(Token at, String subroutine) {
    if (site.line() != at.mainLine() || !site.subroutine().equals(subroutine)) {
      site = new Site(at.mainLine(), subroutine);
    }
  }

  int slots() {
    return slots;
  }

  /** Counts work against the limit. */
  void spend(Token at, long work) {
    require(at, work);
    steps += work;
  }

  /** Refuses at once what is sure to pass the limit. */
  void require(Token at, long work) {
    if (work > maxSteps - steps) {
      throw at.error(
          "the program unrolls to more than "
              + maxSteps
              + " steps: raise "
              + Program.MAX_STEPS.key());
    }
  }

  /** A new variable at 0. Inside a loop its slot may still hold the last pass's value. */
  Store variable() {
    return new Store(slots++, new Store.State(Expr.ZERO, journals.isEmpty()));
  }

  /** A value that later assignments do not disturb, and that is cheap to repeat. */
  Expr snapshot(Expr value) {
    if (value instanceof Expr.Constant) {
      return value;
    }
    Store copy = variable();
    write(copy, value);
    return copy.read();
  }

  void write(Store store, Expr value) {
    if (value instanceof Expr.Constant) {
      if (!value.equals(store.state.known())) {
        set(store, new Store.State(value, false));
      }
    } else {
      out.add(new Statement.Assign(store.slot, value, site));
      set(store, Store.State.UNKNOWN);
    }
  }

  void measure(int qubit, Store store) {
    out.add(new Statement.Measure(qubit, store.slot, site));
    set(store, Store.State.UNKNOWN);
  }

  /** Adds to the statements what it takes for the slot to hold the state's value. */
  void save(Store store, Store.State state, List<Statement> statements) {
    if (state.known() != null && !state.saved()) {
      statements.add(new Statement.Assign(store.slot, state.known(), site));
    }
  }

  /** Leaves a variable to run time. */
  void forget(Store store) {
    save(store, store.state, out);
    set(store, Store.State.UNKNOWN);
  }

  void set(Store store, Store.State state) {
    Journal journal = journals.peek();
    if (journal != null && store.slot < journal.firstInnerSlot()) {
      journal.before().putIfAbsent(store, store.state);
    }
    store.state = state;
  }

  /** Runs the action aside, and then takes back all that it did. */
  Trial attempt(Runnable action) {
    List<Statement> outer = out;
    Site outerSite = site;
    out = new ArrayList<>();
    journals.push(new Journal(slots, new LinkedHashMap<>()));
    action.run();
    Trial trial = new Trial(out, new LinkedHashMap<>());
    journals
        .pop()
        .before()
        .forEach(
            (store, before) -> {
              trial.states().put(store, store.state);
              store.state = before;
            });
    out = outer;
    site = outerSite;
    return trial;
  }

  void keep(Trial trial) {
    out.addAll(trial.statements());
    trial.states().forEach(this::set);
  }
}
