package org.qweft.compiler.optimise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;

/**
 * Sorts straight-line ops into layers, each as early as the ops that it does not commute with
 * allow. On the way, gates cancel and phases merge.
 */
public final class Layers {
  /** How far back a gate looks for one that it cancels. */
  private static final int LOOK_BACK = 8;

  private static final int STAGGERED = 3;
  private static final int HEADROOM = 6;

  /** A gate in its layer. It is null once it has been cancelled or taken out. */
  private static final class Entry {
    Op.@Nullable Guarded gate;
    final int level;
    @Nullable Entry olderCouple;

    /** The runs of its first two operands. */
    @Nullable Run first;

    @Nullable Run second;

    Entry(Op.Guarded gate, int level) {
      this.gate = gate;
      this.level = level;
    }
  }

  /**
   * A cell's consecutive ops on one axis, which all commute. They lie above the floor, and up to
   * the top.
   */
  private static final class Run {
    final @Nullable Basis axis;
    final @Nullable Run before;
    final int floor;
    int top;
    int ops;

    /** How many of its controlled Paulis have raised the top. */
    int levels;

    @Nullable Entry phase;
    @Nullable Entry couple;
    @Nullable Entry measure;

    Run(@Nullable Basis axis, @Nullable Run before) {
      this.axis = axis;
      this.before = before;
      floor = before == null ? 0 : before.top;
      top = floor;
    }
  }

  /** A phase on a sum, or on its opposite. */
  private record Held(Entry entry, boolean flipped) {}

  /** Gates that commute, and then the ops that take no time, in order. */
  private record Layer(List<Entry> gates, List<Op> after) {}

  private final Layout layout;
  private final @Nullable Parities parities;
  private final Map<Parities.Sum, Held> phases = new HashMap<>();
  private final List<Layer> layers = new ArrayList<>();
  private final @Nullable Run[] runs;
  private final List<Integer> touched = new ArrayList<>();
  private final Map<Integer, Integer> lastWrite = new HashMap<>();
  private final Map<Integer, Integer> lastRead = new HashMap<>();
  private final Map<Integer, Op> lastWriter = new HashMap<>();
  private int size;
  private boolean gathers;

  /** Each op as it came, or its entry. */
  private final List<Object> arrivals = new ArrayList<>();

  /** With no {@code parities}, every gate stays as it is. */
  public Layers(Layout layout, @Nullable Parities parities) {
    this.layout = layout;
    this.parities = parities;
    runs = new Run[layout.cells()];
  }

  /** From now on, gates that share a hub are kept in one layer, at the price of later layers. */
  public void gatherHubs() {
    gathers = true;
  }

  public int size() {
    return size;
  }

  public void add(Op given) {
    Op op = given instanceof Op.ControlledPauli couple ? couple.ordered() : given;
    if (parities != null) {
      parities.follow(given);
      if (op instanceof Op.Phase phase
          ? merge(phase) || fold(phase, parities.read(phase.on()))
          : op instanceof Op.ControlledPauli couple && cancel(couple)) {
        return;
      }
    }
    size++;
    List<Integer> reads = reads(op);
    int written =
        op instanceof Op.Assign assign
            ? assign.slot()
            : op instanceof Op.Measure measure ? measure.slot() : -1;
    int level =
        written < 0
            ? 0
            : Math.max(lastWrite.getOrDefault(written, 0), lastRead.getOrDefault(written, 0));
    for (int slot : reads) {
      level = Math.max(level, lastWrite.getOrDefault(slot, 0));
    }
    List<Operand> operands = op.operands();
    for (Operand operand : operands) {
      Run run = join(op, operand);
      level =
          Math.max(
              level, op instanceof Op.Phase && run.phase != null ? run.phase.level : run.floor);
    }
    if (op instanceof Op.Guarded gate) {
      // Phases take the odd layers and the rest the even, so that a phase on one qubit does not
      // split a layer of CNOTs.
      level += level % 2 == (op instanceof Op.Phase ? 1 : 0) ? 2 : 1;
      level = gathers && op instanceof Op.ControlledPauli ? gathered(level, operands) : level;
      place(new Entry(gate, level), gate);
    } else {
      at(level).after().add(op);
      arrivals.add(op);
    }
    for (Operand operand : operands) {
      run(operand).top = Math.max(run(operand).top, level);
    }
    for (int slot : reads) {
      lastRead.merge(slot, level, Math::max);
    }
    if (written >= 0) {
      lastWrite.put(written, level);
      lastWriter.put(written, op);
    }
  }

  /**
   * Gates on one hub can run through copies of it only if they share a layer. They do not if their
   * other operands become free one by one, as after an adder. So once a run shows that pattern, its
   * further gates all go to a layer beyond those so far, with room for a readout before each.
   */
  private int gathered(int earliest, List<Operand> operands) {
    int level = earliest;
    for (Operand operand : operands) {
      Run run = run(operand);
      run.levels += earliest > run.top ? 1 : 0;
      if (run.levels > STAGGERED) {
        level =
            Math.max(
                level,
                earliest > run.top
                    ? Math.max(earliest, layers.size() / 2 * 2) + HEADROOM
                    : run.top / 2 * 2);
      }
    }
    return level;
  }

  /** Nothing on the cell merges, cancels or commutes across this point. */
  public void barrier(int cell) {
    if (parities != null) {
      parities.cut(cell);
    }
    fence(cell);
  }

  /** No later op on the cell moves before this point. */
  public void fence(int cell) {
    Run run = runs[cell];
    if (run != null && run.axis != null) {
      runs[cell] = new Run(null, run);
    }
  }

  /** Whether some layer has that many Toffolis on one cell. */
  public boolean hasToffolisOnOneCell(int count) {
    for (Layer layer : layers) {
      Map<Operand, Integer> uses = new HashMap<>();
      for (Entry entry : layer.gates()) {
        Op.Guarded gate = entry.gate;
        if (gate != null
            && gate.kind() == Op.Kind.CCZ
            && gate.operands().stream().anyMatch(on -> uses.merge(on, 1, Integer::sum) >= count)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes out the measurements that nothing depends on: the blocks' readout makes them. */
  @SuppressWarnings("ReferenceEquality")
  public List<Op.Measure> removeFinalMeasurements() {
    List<Op.Measure> last = new ArrayList<>();
    for (int cell : new TreeSet<>(touched)) {
      Run run = runs[cell];
      run = run != null && run.ops == 0 ? run.before : run;
      Entry entry = run == null ? null : run.measure;
      if (entry != null
          && entry.gate instanceof Op.Measure measure
          && measure.guard() == Step.ALWAYS
          && lastWriter.get(measure.slot()) == measure
          && lastRead.getOrDefault(measure.slot(), -1) < entry.level) {
        last.add(measure);
        entry.gate = null;
      }
    }
    return last;
  }

  /**
   * Takes out the S gates that commute up to a CNOT or CZ which can carry them. Only a gate that
   * shares its instructions with no other is asked.
   *
   * @return for each such gate, the eighths of a turn on its two operands
   */
  public IdentityHashMap<Op, int[]> removeCarriedTurns(Predicate<Op.ControlledPauli> carries) {
    IdentityHashMap<Op, int[]> carried = new IdentityHashMap<>();
    for (Layer layer : layers) {
      Map<Op.Group, Integer> sizes = new HashMap<>();
      for (Entry entry : layer.gates()) {
        if (entry.gate instanceof Op.ControlledPauli couple
            && entry.second != null
            && couple.guard() == Step.ALWAYS
            && (quarterTurn(entry.first) != 0 || quarterTurn(entry.second) != 0)) {
          if (sizes.isEmpty()) {
            layer.gates().stream()
                .map(each -> each.gate)
                .filter(Objects::nonNull)
                .forEach(gate -> sizes.merge(Op.Group.of(gate), 1, Integer::sum));
          }
          if (sizes.getOrDefault(Op.Group.of(couple), 0) == 1 && carries.test(couple)) {
            carried.put(
                couple, new int[] {takeQuarterTurn(entry.first), takeQuarterTurn(entry.second)});
          }
        }
      }
    }
    return carried;
  }

  /** The eighths of the run's S gate, or 0. */
  private static int quarterTurn(@Nullable Run run) {
    return run != null
            && run.phase != null
            && run.phase.gate instanceof Op.PhaseGate turn
            && turn.kind() == Op.Kind.S
            && turn.guard() == Step.ALWAYS
        ? turn.eighths()
        : 0;
  }

  private static int takeQuarterTurn(@Nullable Run run) {
    int eighths = quarterTurn(run);
    if (eighths != 0) {
      requireNonNull(requireNonNull(run).phase).gate = null;
    }
    return eighths;
  }

  /** Hands each layer over, and leaves none. */
  public void forEach(Consumer<List<Op.Guarded>> gates, Consumer<Op> after) {
    for (Layer layer : layers) {
      List<Op.Guarded> left = new ArrayList<>(layer.gates().size());
      for (Entry entry : layer.gates()) {
        if (entry.gate != null) {
          left.add(entry.gate);
        }
      }
      if (!left.isEmpty()) {
        gates.accept(left);
      }
      layer.after().forEach(after);
    }
    clear();
  }

  /** Hands over what is left of the ops, in the order that they came. */
  public List<Op> inOrder() {
    List<Op> ops = arrived();
    clear();
    return ops;
  }

  /** The same ops, which stay in their layers. */
  public List<Op> arrived() {
    List<Op> ops = new ArrayList<>(arrivals.size());
    for (Object arrival : arrivals) {
      Op op = arrival instanceof Entry entry ? entry.gate : (Op) arrival;
      if (op != null) {
        ops.add(op);
      }
    }
    return ops;
  }

  private void clear() {
    touched.forEach(cell -> runs[cell] = null);
    Stream.of(layers, touched, arrivals).forEach(List::clear);
    Stream.of(lastWrite, lastRead, lastWriter, phases).forEach(Map::clear);
    size = 0;
  }

  private Run join(Op op, Operand operand) {
    int cell = layout.number(operand);
    Run run = runs[cell];
    Basis axis =
        op instanceof Op.Ghz || op instanceof Op.Hadamard || op instanceof Op.Zero
            ? null
            : operand.axis();
    if (run == null) {
      touched.add(cell);
    }
    if (run == null
        || axis == null
        || run.axis != axis
        || (op instanceof Op.Measure && run.measure != null)) {
      run = new Run(axis, run);
      runs[cell] = run;
    }
    run.ops++;
    return run;
  }

  private void place(Entry entry, Op.Guarded gate) {
    at(entry.level).gates().add(entry);
    arrivals.add(entry);
    Run run = run(gate.operands().get(0));
    entry.first = run;
    entry.second = gate.operands().size() == 2 ? run(gate.operands().get(1)) : null;
    if (gate instanceof Op.Phase) {
      run.phase = entry;
      if (parities != null && gate.guard() == Step.ALWAYS) {
        Parities.Sum sum = parities.read(gate.operands().get(0));
        phases.put(sum.plain(), new Held(entry, sum.flipped));
      }
    } else if (gate instanceof Op.Measure) {
      run.measure = entry;
    } else if (gate instanceof Op.ControlledPauli) {
      entry.olderCouple = run.couple;
      run.couple = entry;
    }
  }

  private boolean merge(Op.Phase phase) {
    Run run = runs[layout.number(phase.on())];
    Entry entry = run == null || run.axis != phase.on().axis() ? null : run.phase;
    if (entry == null
        || !(entry.gate instanceof Op.Phase earlier)
        || earlier.guard() != phase.guard()
        || Double.isNaN(earlier.radians() + phase.radians())) {
      return false;
    }
    entry.gate = earlier.turnedBy(phase.radians());
    if (entry.gate instanceof Op.PhaseGate turn && turn.eighths() == 0) {
      remove(entry, phase);
    }
    return true;
  }

  /** Adds the phase to an earlier one on the same sum, wherever that was held. */
  private boolean fold(Op.Phase phase, Parities.Sum sum) {
    Held held = phase.guard() == Step.ALWAYS ? phases.get(sum.plain()) : null;
    if (held == null
        || !(held.entry().gate instanceof Op.Phase earlier)
        || Double.isNaN(earlier.radians() + phase.radians())) {
      return false;
    }
    Op.Phase both =
        earlier.turnedBy(held.flipped() == sum.flipped ? phase.radians() : -phase.radians());
    held.entry().gate = both instanceof Op.PhaseGate turn && turn.eighths() == 0 ? null : both;
    return true;
  }

  private boolean cancel(Op.ControlledPauli gate) {
    Run first = runs[layout.number(gate.operands().get(0))];
    Entry entry = first == null ? null : first.couple;
    for (int i = 0; entry != null && i < LOOK_BACK; i++, entry = entry.olderCouple) {
      if (entry.gate instanceof Op.ControlledPauli earlier
          && earlier.guard() == gate.guard()
          && earlier.operands().equals(gate.operands())) {
        int level = entry.level;
        if (gate.operands().stream().allMatch(operand -> run(operand).floor < level)) {
          remove(entry, gate);
          return true;
        }
      }
    }
    return false;
  }

  /** A run that is left empty uncovers the one before, so cancellations cascade. */
  private void remove(Entry entry, Op like) {
    entry.gate = null;
    for (Operand operand : like.operands()) {
      if (--run(operand).ops == 0) {
        runs[layout.number(operand)] = run(operand).before;
      }
    }
  }

  private Run run(Operand operand) {
    return requireNonNull(runs[layout.number(operand)]);
  }

  private static List<Integer> reads(Op op) {
    Expr value =
        op instanceof Op.Pauli pauli
            ? pauli.condition()
            : op instanceof Op.Assign assign
                ? assign.value()
                : op instanceof Op.Rotate rotate ? rotate.angle() : Expr.ZERO;
    int guard = op instanceof Op.Guarded gate ? gate.guard() : Step.ALWAYS;
    if (guard == Step.ALWAYS && value instanceof Expr.Constant) {
      return List.of();
    }
    List<Integer> slots = new ArrayList<>(guard == Step.ALWAYS ? List.of() : List.of(guard));
    value.forEachSlot(slots::add);
    return slots;
  }

  private Layer at(int level) {
    while (layers.size() <= level) {
      layers.add(new Layer(new ArrayList<>(), new ArrayList<>()));
    }
    return layers.get(level);
  }
}
