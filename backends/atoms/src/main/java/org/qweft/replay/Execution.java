package org.qweft.replay;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Output;
import org.qweft.api.service.MoveChecker;

/**
 * One shot of a move file, on a stabiliser state with a qubit for each atom and no noise. The steps
 * run in the order in which they are listed. A Pauli in the frame is applied at once, which gives
 * the same results as reading them through the frame.
 */
final class Execution {
  static final Property<Integer> MACHINE =
      Property.count(
          "qweft.atoms.machine",
          "0",
          0,
          "the machine of a move file that qweft run executes: 0 for the processor, or a factory, whose result is the passes that it took");
  static final Property<Integer> PLANTED =
      Property.count(
          "qweft.atoms.planted-z",
          "0",
          0,
          "which of the magic states that a move file's run takes gets a Z, counted from 1; 0 for none");
  static final Property<Integer> MAX_STEPS =
      Property.count(
          "qweft.atoms.max-steps", "20000000", 1, "the most steps in one shot of a move file");

  static final String MEANING =
      "this is a test of the control flow, in which stabiliser states stand in for magic ones. A CCZ state has one control in a basis state, which is exact on basis states. Each T gate acts as an S.";

  /** A factory that gives no state in so many passes never will. */
  private static final int MOST_PASSES = 100;

  /** A file's machines once they have been checked, with their expressions. */
  record Traced(List<MachineRun> runs, List<Expressions> expressions) {}

  private final Traced file;
  private final Settings settings;
  private final MoveChecker.@Nullable Listener listener;
  private final Tableau state = new Tableau();
  private final Light light;
  private final StandIns standIns;
  private final RandomGenerator random;

  /** By machine and copy. */
  private final Map<List<Integer>, Floor> stores = new HashMap<>();

  /**
   * By the supply's name and the part, the qubits of the states that have been asked for and not
   * taken.
   */
  private final Map<List<Integer>, int[]> cargoes = new HashMap<>();

  /** For each qubit, the stretch in which it last got light, and when. */
  private long[] stretches = new long[0];

  private double[] times = new double[0];
  private long stretch;
  private long stretchCount;
  private long stepsLeft;
  private int supplies;

  /** The passes of while loops beyond their first, and whether the machine has given a state. */
  private int retries;

  private boolean hasGiven;

  Execution(
      Traced file,
      Settings settings,
      RandomGenerator random,
      MoveChecker.@Nullable Listener listener) {
    this.file = file;
    this.settings = settings;
    this.random = random;
    this.listener = listener;
    light = new Light(state, random);
    standIns = new StandIns(state, random);
    stepsLeft = settings.get(MAX_STEPS);
  }

  /** The result's registers, or for a factory the number of its passes. */
  String run() {
    int number = settings.get(MACHINE);
    Floor floor = new Floor(file.runs().get(number), file.expressions().get(number));
    MoveFile.Program program = floor.run.machine.program();
    if (number == 0) {
      run(floor, program.main());
      return floor.slots.result(
          program.outputs().stream()
              .map(
                  own ->
                      new Output(
                          own.name(), own.bits().stream().map(floor.expressions::of).toList()))
              .toList());
    }
    int passes = 0;
    for (; !hasGiven; passes++) {
      Illegal.unless(passes < MOST_PASSES, "it accepts no state");
      run(floor, program.main());
    }
    for (MoveFile.Encoding code : program.gives()) {
      for (boolean fires :
          state.measure(StandIns.checks(code, (x, y) -> taken(floor.given, x, y)), random)) {
        Illegal.unless(!fires, "it gives a state that is not in its code");
      }
    }
    return String.valueOf(passes + retries);
  }

  private static int taken(Map<Long, Integer> qubits, int x, int y) {
    Integer qubit = qubits.get(StillAtoms.key(x, y));
    if (qubit == null) {
      throw new Illegal("missing atom: none is handed over at (" + x + ", " + y + ")");
    }
    return qubit;
  }

  private void run(Floor floor, int number) {
    List<MoveFile.Step> steps = floor.run.machine.program().bodies().get(number).steps();
    long outer = stretch;
    stretch = ++stretchCount;
    spend(1.0 + steps.size());
    for (int i = 0; i < steps.size(); i++) {
      try {
        execute(floor, steps.get(i));
      } catch (Illegal e) {
        throw e.at(number, i, steps.get(i));
      }
      stretch = steps.get(i).isAlone() ? ++stretchCount : stretch;
    }
    stretch = outer;
  }

  private void spend(double steps) {
    Cancellation.check();
    stepsLeft = (long) (stepsLeft - steps);
    if (stepsLeft < 0) {
      throw new ArithmeticException(
          "a shot takes more than " + settings.get(MAX_STEPS) + " steps: raise " + MAX_STEPS.key());
    }
  }

  private void execute(Floor floor, MoveFile.Step step) {
    if (step instanceof MoveFile.Event event && floor.isOn(event.when())) {
      for (MoveFile.Part part : event.parts()) {
        IntStream.range(0, part.zones().size()).forEach(zone -> execute(floor, event, part, zone));
      }
    } else if (step instanceof MoveFile.Decode decode) {
      read(
          floor,
          floor.isOn(decode.when()) ? decode.reading() : decode.otherwise(),
          decode.zone(),
          decode.target(),
          decode.slot());
    } else if (step instanceof MoveFile.Assign assign) {
      floor.slots.assign(assign.slot(), floor.expressions.of(assign.value()));
    } else if (step instanceof MoveFile.Frame frame && floor.holds(frame.condition())) {
      Floor owner = frame.machine() == MoveFile.NONE ? floor : store(frame.machine(), frame.copy());
      state.pauli(frame.pauli().equals("X"), Floor.member(frame.on(), 0, owner.in(frame.zone())));
    } else if (step instanceof MoveFile.Supply supply) {
      int[][] parts =
          standIns.make(supply, file.runs().get(supply.machine()).machine.program().gives());
      if (++supplies == settings.get(PLANTED)) {
        state.pauli(supply.axes().get(0).equals("X"), parts[0]);
      }
      IntStream.range(0, parts.length)
          .forEach(part -> cargoes.put(List.of(supply.name(), part), parts[part]));
    } else if (step instanceof MoveFile.Order order) {
      Floor store = store(order.machine(), order.copy());
      List<Integer> checks = store.run.machine.program().waiting();
      Illegal.unless(!checks.isEmpty(), "only a store takes orders");
      run(store, checks.get(store.nextCheck++ % checks.size()));
      run(store, order.body());
    } else {
      control(floor, step);
    }
  }

  private void control(Floor floor, MoveFile.Step step) {
    if (step instanceof MoveFile.Call call) {
      if (call.passes().doubleValue()
              * (1 + floor.run.machine.program().bodies().get(call.body()).steps().size())
          > stepsLeft) {
        spend(Double.POSITIVE_INFINITY);
      }
      LongStream.range(0, call.passes().longValue()).forEach(pass -> run(floor, call.body()));
    } else if (step instanceof MoveFile.Branch branch) {
      run(floor, floor.holds(branch.condition()) ? branch.then() : branch.otherwise());
    } else if (step instanceof MoveFile.While loop) {
      for (int pass = 0; floor.holds(loop.condition()); pass++) {
        retries += Math.min(1, pass);
        run(floor, loop.body());
      }
    }
  }

  /** A store is set up when it is first needed. */
  private Floor store(int machine, int copy) {
    Floor store = stores.get(List.of(machine, copy));
    if (store == null) {
      Illegal.unless(
          file.runs().get(machine).traces != null, "machine " + machine + " is no store");
      store = new Floor(file.runs().get(machine), file.expressions().get(machine));
      stores.put(List.of(machine, copy), store);
      run(store, store.run.machine.program().main());
    }
    return store;
  }

  /** Runs the part in the zone at that place among its zones. */
  private void execute(Floor floor, MoveFile.Event event, MoveFile.Part part, int place) {
    Trace trace = requireNonNull(requireNonNull(floor.run.traces).get(part)).get(place);
    int number = part.zones().get(place);
    MoveFile.Zone zone = floor.run.machine.zones().get(number);
    // A measurement of checks changes nothing from its third pass on.
    long passes = trace.round.isPresent() ? Math.min(2, event.repeat()) : event.repeat();
    spend(passes - 1.0);
    for (long pass = 0; pass < passes; pass++) {
      int[] qubits = new int[trace.atoms.size()];
      for (int i = 0; i < qubits.length; i++) {
        qubits[i] = qubit(floor, zone, trace.atoms.get(i));
      }
      if (pass == 0) {
        requireOrder(trace, qubits, event.start());
        hear(event, trace, qubits);
      }
      BitSet given = new BitSet();
      if (!light.round(trace, qubits)) {
        for (Trace.Operation operation : trace.operations) {
          if (operation.when() == MoveFile.NONE
              || floor.isOn(part.conditions().get(operation.when()))) {
            apply(floor, event, zone, trace, operation, qubits, given);
          }
        }
      }
      settle(floor, zone, trace, qubits, given);
      read(floor, part.reading(), number, number, 0);
    }
  }

  /**
   * Instructions may take their turns in a zone in another order than the list's, so an atom that
   * is only let go may be gone already.
   */
  private int qubit(Floor floor, MoveFile.Zone zone, Trace.Atom atom) {
    int x = zone.x() + StillAtoms.x(atom.from);
    int y = zone.y() + StillAtoms.y(atom.from);
    boolean isLeftOver = atom.to == Trace.NOWHERE && Double.isInfinite(atom.first);
    return atom.from == Trace.NOWHERE || (isLeftOver && floor.find(x, y) < 0)
        ? light.fresh()
        : floor.at(x, y);
  }

  private void hear(MoveFile.Event event, Trace trace, int[] qubits) {
    for (Trace.Operation operation : trace.operations) {
      if (listener != null && !List.of("TAKE", "GIVE", "HIDE").contains(operation.name())) {
        listener.hear(event.label(), operation.name(), Light.of(operation.atoms(), qubits));
      }
    }
  }

  /**
   * The order of the list gives the circuit of the times only if each atom gets its light in both
   * in the same order.
   */
  private void requireOrder(Trace trace, int[] qubits, double start) {
    for (int i = 0; i < qubits.length; i++) {
      Trace.Atom atom = trace.atoms.get(i);
      int qubit = qubits[i];
      if (qubit >= times.length) {
        times = Arrays.copyOf(times, 2 * qubit + 1);
        stretches = Arrays.copyOf(stretches, times.length);
      }
      boolean isNew = atom.from == Trace.NOWHERE || stretches[qubit] != stretch;
      Illegal.unless(
          isNew || times[qubit] <= start + atom.first + EventRun.NANOSECOND,
          "out of order: it comes before an event that is listed earlier, on the same atom");
      times[qubit] = Math.max(isNew ? 0 : times[qubit], start + atom.last);
      stretches[qubit] = stretch;
    }
  }

  private void apply(
      Floor floor,
      MoveFile.Event event,
      MoveFile.Zone zone,
      Trace trace,
      Trace.Operation operation,
      int[] qubits,
      BitSet given) {
    if (operation.name().equals("GIVE")) {
      light.release(floor.given.values().stream().mapToInt(qubit -> qubit).toArray());
      floor.given.clear();
      for (int atom : operation.atoms()) {
        long from = trace.atoms.get(atom).from;
        floor.given.put(
            StillAtoms.key(zone.x() + StillAtoms.x(from), zone.y() + StillAtoms.y(from)),
            qubits[atom]);
        given.set(atom);
      }
      hasGiven = true;
    } else if (operation.name().equals("TAKE")) {
      take(event, requireNonNull(trace.source), trace.taken, operation.atoms(), qubits);
    } else {
      light.apply(operation.name(), Light.of(operation.atoms(), qubits));
    }
  }

  /** A store's atoms come with their qubits. A factory's are fresh, and get the stand-in. */
  private void take(
      MoveFile.Event event, Yards.Source source, long[] places, int[] atoms, int[] qubits) {
    Map<Long, Integer> fresh = new LinkedHashMap<>();
    for (int i = 0; i < atoms.length; i++) {
      fresh.put(
          StillAtoms.key(
              StillAtoms.x(places[i]) - source.area().left(),
              StillAtoms.y(places[i]) - source.area().top()),
          qubits[atoms[i]]);
    }
    if (event.cargo().isEmpty()) {
      Floor store = store(source.machine(), source.copy());
      light.release(Light.of(atoms, qubits));
      int next = 0;
      for (long place : fresh.keySet()) {
        qubits[atoms[next++]] = taken(store.given, StillAtoms.x(place), StillAtoms.y(place));
        store.given.remove(place);
      }
      return;
    }
    int[] cells = cargoes.remove(event.cargo());
    List<MoveFile.Encoding> codes = file.runs().get(source.machine()).machine.program().gives();
    if (cells == null || event.cargo().get(1) >= codes.size()) {
      throw new Illegal("its cargo has not been asked for");
    }
    standIns.encode(cells, codes.get(event.cargo().get(1)), (x, y) -> taken(fresh, x, y));
  }

  /** Puts each atom where the pass leaves it. */
  private void settle(Floor floor, MoveFile.Zone zone, Trace trace, int[] qubits, BitSet given) {
    IntStream.Builder gone = IntStream.builder();
    for (Trace.Atom atom : trace.atoms) {
      if (atom.from != atom.to && atom.from != Trace.NOWHERE) {
        floor.set(zone.x() + StillAtoms.x(atom.from), zone.y() + StillAtoms.y(atom.from), -1);
      }
    }
    for (int i = 0; i < qubits.length; i++) {
      Trace.Atom atom = trace.atoms.get(i);
      if (atom.to == Trace.NOWHERE && !given.get(i)) {
        gone.add(qubits[i]);
      } else if (atom.to != atom.from && atom.to != Trace.NOWHERE) {
        floor.set(zone.x() + StillAtoms.x(atom.to), zone.y() + StillAtoms.y(atom.to), qubits[i]);
      }
    }
    light.release(gone.build().toArray());
  }

  private void read(Floor floor, int reading, int zone, int target, int firstSlot) {
    int slot = firstSlot;
    IntBinaryOperator results = floor.in(zone);
    for (MoveFile.Clause clause :
        reading == MoveFile.NONE
            ? List.<MoveFile.Clause>of()
            : floor.run.machine.readings().get(reading)) {
      boolean isObservable = clause.use().equals("observable");
      for (int member = 0; member < MoveFile.Term.members(clause.of()); member++) {
        boolean bit = light.parity(Floor.member(clause.of(), member, results));
        if (isObservable) {
          floor.slots.store(slot++, bit);
        } else if (bit && clause.use().equals("flip")) {
          state.pauli(
              clause.pauli().equals("X"), Floor.member(clause.on(), member, floor.in(target)));
        } else if (bit) {
          throw new Illegal(
              "a detector of reading "
                  + reading
                  + " fires in zone "
                  + zone
                  + ", though there is no noise");
        }
      }
    }
  }
}
