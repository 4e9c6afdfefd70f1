package org.qweft.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks what needs no atoms: that every number of a machine's program names something, and that
 * each outcome is decoded in time for the light that depends on it.
 */
final class LogicCheck {
  private static final int MOST_SLOTS = 200_000_000;

  private final MoveFile file;
  private final MoveFile.Machine machine;
  private final MoveFile.Program program;
  private final Expressions expressions;

  /** For the stretch in hand: when each slot is known, and when each zone's latest readout ends. */
  private final Map<Integer, Double> known = new HashMap<>();

  private final Map<Integer, Double> read = new HashMap<>();

  /** When the slots that it has not written are known, and the latest of its deadlines. */
  private double earlier;

  private double latest;

  LogicCheck(MoveFile file, MoveFile.Machine machine, Expressions expressions) {
    this.file = file;
    this.machine = machine;
    this.expressions = expressions;
    program = machine.program();
  }

  /** Returns the latest deadline of the main body's last stretch. */
  double run() {
    Illegal.unless(
        program.slots() <= MOST_SLOTS
            && program.variables() >= 0
            && program.variables() <= program.slots(),
        "its number of slots or variables is out of range");
    Illegal.unless(
        machine.decodingTime() >= 0 && machine.overhang() >= 0, "a time cannot be negative");
    index(program.testSlot(), program.slots(), "slot");
    Stream.concat(Stream.of(program.main()), program.waiting().stream())
        .forEach(body -> index(body, program.bodies().size(), "body"));
    program.outputs().forEach(register -> register.bits().forEach(expressions::of));
    machine.readings().forEach(reading -> reading.forEach(LogicCheck::check));
    program
        .gives()
        .forEach(
            code ->
                Stream.of(code.xChecks(), code.zChecks(), code.xs(), code.zs())
                    .flatMap(List::stream)
                    .forEach(LogicCheck::members));
    double end = 0;
    for (int body = 0; body < program.bodies().size(); body++) {
      check(body);
      end = body == program.main() ? latest : end;
    }
    return end;
  }

  private static void check(MoveFile.Clause clause) {
    Illegal.unless(
        List.of("detector", "observable", "flip").contains(clause.use()),
        "a clause cannot be used as " + clause.use());
    int members = members(clause.of());
    if (clause.use().equals("flip")) {
      pauli(clause.pauli());
      Illegal.unless(
          members(clause.on()) == members, "a flip needs a member for each of its parities");
    }
  }

  private static int members(List<MoveFile.Term> pattern) {
    Illegal.unless(
        pattern.stream()
            .allMatch(
                term ->
                    term.xs().length == pattern.get(0).xs().length
                        && term.ys().length == pattern.get(0).ys().length),
        "the terms of a pattern must have equally many lists");
    return MoveFile.Term.members(pattern);
  }

  private static void pauli(String name) {
    Illegal.unless(
        name.equals("X") || name.equals("Z"), "a Pauli or an axis is X or Z, not " + name);
  }

  private static void index(int number, long end, String what) {
    if (number < 0 || number >= end) {
      throw new Illegal("there is no " + what + " " + number);
    }
  }

  private void check(int number) {
    MoveFile.Body body = program.bodies().get(number);
    begin(machine.overhang());
    for (int i = 0; i < body.steps().size(); i++) {
      try {
        check(body.steps().get(i), number);
      } catch (Illegal e) {
        throw e.at(number, i, body.steps().get(i));
      }
    }
    Illegal.unless(
        body.duration() >= 0
            && latest <= body.duration() + machine.overhang() + EventRun.NANOSECOND,
        "body " + number + " has a deadline beyond its end");
  }

  private void begin(double time) {
    known.clear();
    read.clear();
    earlier = time;
    latest = 0;
  }

  private void check(MoveFile.Step step, int body) {
    if (step instanceof MoveFile.Timed timed) {
      Illegal.unless(timed.start() > -EventRun.NANOSECOND, "it starts before its body");
    }
    if (step instanceof MoveFile.Event event) {
      check(event);
    } else if (step instanceof MoveFile.Decode decode) {
      check(decode);
    } else if (step instanceof MoveFile.Assign assign) {
      index(assign.slot(), program.slots(), "slot");
      double[] time = {0};
      expressions.of(assign.value()).forEachSlot(slot -> time[0] = Math.max(time[0], known(slot)));
      known.put(assign.slot(), time[0]);
    } else if (step instanceof MoveFile.Frame frame) {
      expressions.of(frame.condition());
      pauli(frame.pauli());
      Illegal.unless(members(frame.on()) == 1, "a frame's pattern has one member");
      index(
          frame.zone(),
          (frame.machine() == MoveFile.NONE ? machine : feeder(frame.machine(), frame.copy()))
              .zones()
              .size(),
          "zone");
    } else if (step instanceof MoveFile.Supply supply) {
      supply.axes().forEach(LogicCheck::pauli);
      feeder(supply.machine(), 0);
      Illegal.unless(
          supply
              .state()
              .equals(supply.axes().size() == 1 ? "T" : supply.axes().size() == 3 ? "CCZ" : ""),
          "a T state has one axis, and a CCZ state three");
    } else if (step instanceof MoveFile.Order order) {
      index(order.body(), feeder(order.machine(), order.copy()).program().bodies().size(), "body");
    } else {
      region((MoveFile.Timed) step, body);
    }
  }

  private MoveFile.Machine feeder(int number, int copy) {
    Illegal.unless(
        machine.feeders().contains(number), "machine " + number + " is none of its feeders");
    index(copy, file.machines().get(number).copies(), "copy");
    return file.machines().get(number);
  }

  private void region(MoveFile.Timed step, int body) {
    if (step instanceof MoveFile.Call call) {
      index(call.body(), body, "earlier body");
      Illegal.unless(
          call.passes().signum() > 0 && call.within().size() <= 1,
          "a call has one or more passes, and one area or none");
    } else if (step instanceof MoveFile.Branch branch) {
      expressions.of(branch.condition());
      index(branch.then(), body, "earlier body");
      index(branch.otherwise(), body, "earlier body");
    } else if (step instanceof MoveFile.While loop) {
      expressions.of(loop.condition());
      index(loop.body(), body, "earlier body");
      Illegal.unless(loop.passes().signum() >= 0, "its passes cannot be negative");
    }
    Illegal.unless(
        latest <= step.start() + machine.overhang() + EventRun.NANOSECOND,
        "it begins before an earlier deadline allows");
    begin(machine.overhang() + (step.isAlone() ? 0 : step.start()));
  }

  private double known(int slot) {
    index(slot, program.slots(), "slot");
    return known.getOrDefault(slot, earlier);
  }

  private void require(int slot, double time) {
    if (slot != MoveFile.NONE && known(slot) > time + EventRun.NANOSECOND) {
      throw new Illegal(
          "too early: slot " + slot + " is not known before " + Math.round(known(slot)) + " ns");
    }
  }

  private void check(MoveFile.Event event) {
    index(event.zone(), machine.zones().size(), "zone");
    Illegal.unless(
        event.repeat() > 0 && !event.parts().isEmpty(),
        "an event has a part, and runs at least once");
    Illegal.unless(
        event.cargo().isEmpty() || event.cargo().size() == 2,
        "a cargo is a supply's name and a part");
    require(event.when(), event.start());
    for (MoveFile.Part part : event.parts()) {
      index(part.routine(), machine.routines().size(), "routine");
      Illegal.unless(
          !part.zones().isEmpty() && observables(part.reading()) == 0,
          "a part has a zone, and no observables");
      part.zones().forEach(zone -> index(zone, machine.zones().size(), "zone"));
      double time = event.start();
      double readout = Double.NEGATIVE_INFINITY;
      for (MoveFile.Operation operation : machine.routines().get(part.routine())) {
        if (operation.when() != MoveFile.NONE) {
          Illegal.unless(
              List.of("pulse", "gate", "hide", "give").contains(operation.kind()),
              "only light can have a condition");
          index(operation.when(), part.conditions().size(), "condition");
          require(part.conditions().get(operation.when()), time);
        }
        time += operation.duration();
        readout = operation.kind().equals("readout") ? time : readout;
      }
      double last = readout + (event.repeat() - 1) * (time - event.start());
      part.zones().forEach(zone -> read.merge(zone, last, Math::max));
    }
  }

  private int observables(int reading) {
    if (reading == MoveFile.NONE) {
      return 0;
    }
    index(reading, machine.readings().size(), "reading");
    return machine.readings().get(reading).stream()
        .filter(clause -> clause.use().equals("observable"))
        .mapToInt(clause -> MoveFile.Term.members(clause.of()))
        .sum();
  }

  private void check(MoveFile.Decode decode) {
    index(decode.zone(), machine.zones().size(), "zone");
    index(decode.target(), machine.zones().size(), "zone");
    double decided = decode.when() == MoveFile.NONE ? 0 : known(decode.when());
    int count = Math.max(observables(decode.reading()), observables(decode.otherwise()));
    if (count > 0) {
      double earliest = read.getOrDefault(decode.zone(), 0.0) + machine.decodingTime();
      if (Math.max(decided, earliest) > decode.deadline() + EventRun.NANOSECOND) {
        throw new Illegal(
            "too early: its outcomes cannot be decoded before "
                + Math.round(Math.max(decided, earliest))
                + " ns");
      }
      index(decode.slot(), program.slots() - count + 1L, "room for its observables from slot");
      IntStream.range(0, count).forEach(i -> known.put(decode.slot() + i, decode.deadline()));
      latest = Math.max(latest, decode.deadline());
    }
  }
}
