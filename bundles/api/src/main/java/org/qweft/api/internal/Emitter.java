package org.qweft.api.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.Cancellation;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/** Collects statements, and tracks which classical values are known where they are added. */
public final class Emitter {
  /**
   * Statements that were emitted aside.
   *
   * @param states that each variable they wrote ends in
   * @param premises the state that each variable began in, of those that were {@linkplain #consult
   *     consulted}
   */
  public record Trial(
      List<Statement> statements,
      Map<Store, Store.State> states,
      Map<Store, Store.State> premises) {}

  /**
   * The moment at which a variable came to be. A trial takes back only what it did to older ones.
   */
  public record Birth(long time, boolean topLevel) {
    /** Before the program's first statement. */
    public static final Birth START = new Birth(0, true);
  }

  private record Journal(
      long start, Map<Store, Store.State> before, Map<Store, Store.State> premises) {}

  /** Reads a program from its start, and has no other effect. */
  public interface Reader {
    Program read(Emitter emitter);
  }

  /** What an emitter does with the statements of a program that takes many steps. */
  private enum Mode {
    /** Gives up after {@link #TRIAL_STEPS}. */
    TRY,
    /** Drops them, and only counts the steps. */
    COUNT,
    KEEP
  }

  /** Ends a reading in the mode {@code TRY}. */
  private static final class ManySteps extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** The statements of this many steps take a few hundred megabytes. */
  private static final long TRIAL_STEPS = 2_000_000;

  /**
   * While steps are counted, a loop's body keeps this many statements, to tell its passes apart.
   */
  private static final int KEPT_WHILE_COUNTING = 50_000;

  public final Set<String> notes = new LinkedHashSet<>();
  private final Deque<Journal> journals = new ArrayDeque<>();
  private final int maxSteps;
  private final Mode mode;
  private List<Statement> out = new ArrayList<>();
  private Site site = Site.NONE;
  private int slots;
  private long steps;
  private long clock;

  private Emitter(int maxSteps, Mode mode) {
    this.maxSteps = maxSteps;
    this.mode = mode;
  }

  /**
   * Reads a program. A long one is first read without keeping its statements, so that one past the
   * limit is refused before it fills the memory. So {@code reader} may run three times.
   */
  public static Program read(int maxSteps, Reader reader) {
    try {
      return reader.read(new Emitter(maxSteps, Mode.TRY));
    } catch (ManySteps e) {
      reader.read(new Emitter(maxSteps, Mode.COUNT));
      return reader.read(new Emitter(maxSteps, Mode.KEEP));
    }
  }

  /** False while the steps are only counted: a reader should then hold on to no statements. */
  public boolean keepsStatements() {
    return mode != Mode.COUNT;
  }

  public List<Statement> out() {
    return out;
  }

  public Site site() {
    return site;
  }

  public void moveTo(Place at, String subroutine) {
    if (site.line() != at.mainLine() || !site.subroutine().equals(subroutine)) {
      site = new Site(at.mainLine(), subroutine);
    }
  }

  public int slots() {
    return slots;
  }

  /** Counts work against the limit. */
  public void spend(Place at, long work) {
    Cancellation.check();
    require(at, work);
    steps += work;
    if (mode == Mode.TRY && steps > TRIAL_STEPS) {
      throw new ManySteps();
    }
    int kept = journals.isEmpty() ? 0 : KEPT_WHILE_COUNTING;
    if (mode == Mode.COUNT && out.size() > kept) {
      out.subList(kept, out.size()).clear();
    }
  }

  /** Refuses at once what is sure to pass the limit. */
  public void require(Place at, long work) {
    if (work > maxSteps - steps) {
      throw at.error(
          "the program unrolls to more than "
              + maxSteps
              + " steps: raise "
              + Program.MAX_STEPS.key());
    }
  }

  /** A new variable at 0. Inside a loop its slot may still hold the last pass's value. */
  public Store variable() {
    return variable(now());
  }

  /** A variable that has been at 0 since then, though nothing has named it before. */
  public Store variable(Birth birth) {
    return new Store(slots++, birth.time(), new Store.State(Expr.ZERO, birth.topLevel()));
  }

  public Birth now() {
    return new Birth(clock, journals.isEmpty());
  }

  /** A value that later assignments do not disturb, and that is cheap to repeat. */
  public Expr snapshot(Expr value) {
    if (value instanceof Expr.Constant) {
      return value;
    }
    Store copy = variable();
    write(copy, value);
    return copy.read();
  }

  public void write(Store store, Expr value) {
    if (value instanceof Expr.Constant) {
      if (!value.equals(store.state.known())) {
        set(store, new Store.State(value, false));
      }
    } else {
      out.add(new Statement.Assign(store.slot, value, site));
      set(store, Store.State.UNKNOWN);
    }
  }

  public void measure(int qubit, Store store) {
    out.add(new Statement.Measure(qubit, store.slot, site));
    set(store, Store.State.UNKNOWN);
  }

  /** Adds to the statements what it takes for the slot to hold the state's value. */
  public void save(Store store, Store.State state, List<Statement> statements) {
    if (state.known() != null && !state.saved()) {
      statements.add(new Statement.Assign(store.slot, state.known(), site));
    }
  }

  /** Leaves a variable to run time. */
  public void forget(Store store) {
    save(store, store.state, out);
    set(store, Store.State.UNKNOWN);
  }

  public void set(Store store, Store.State state) {
    Journal journal = journals.peek();
    if (journal != null && store.born < journal.start()) {
      journal.before().putIfAbsent(store, store.state);
    }
    store.state = state;
  }

  /** Returns the variable, and notes that what is emitted from here on may depend on its state. */
  public Store consult(Store store) {
    premise(store, store.state);
    return store;
  }

  private void premise(Store store, Store.State state) {
    Journal journal = journals.peek();
    if (journal != null && store.born < journal.start()) {
      journal.premises().putIfAbsent(store, state);
    }
  }

  /** Runs the action aside, and then takes back all that it did. */
  public Trial attempt(Runnable action) {
    List<Statement> outer = out;
    Site outerSite = site;
    out = new ArrayList<>();
    journals.push(new Journal(++clock, new LinkedHashMap<>(), new HashMap<>()));
    action.run();
    Trial trial = new Trial(out, new LinkedHashMap<>(), journals.element().premises());
    journals
        .pop()
        .before()
        .forEach(
            (store, before) -> {
              trial.states().put(store, store.state);
              store.state = before;
            });
    trial.premises().forEach(this::premise);
    out = outer;
    site = outerSite;
    return trial;
  }

  public void keep(Trial trial) {
    out.addAll(trial.statements());
    trial.states().forEach(this::set);
  }
}
